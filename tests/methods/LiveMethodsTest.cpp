#include "core/base/Error.h"
#include "core/base/SpscQueue.h"
#include "core/demo/Drums.h"
#include "core/dsp/PromptOnsets.h"
#include "core/dsp/Resample.h"
#include "core/methods/mosaic/hits/LiveHits.h"
#include "core/methods/mosaic/live/LiveMosaic.h"
#include "tests/support/Allocations.h"
#include "tests/support/Streams.h"

#include "core/run/Unplayed.h"
#include "core/storage/export/daw/Multitrack.h"
#include <deque>
#include <thread>

// The methods that play live, without a sound card.

namespace tessera::test {
namespace {

/// A file that can stall or vanish, and that knows who has read it.
class WatchedRecording : public Recording {
public:
    WatchedRecording(const Sound& sound, Index number) : inner_(recordingOf(share(sound), number)) {}

    [[nodiscard]] int rateHz() const override { return inner_->rateHz(); }
    [[nodiscard]] Index channels() const override { return inner_->channels(); }
    [[nodiscard]] Index length() const override { return inner_->length(); }
    [[nodiscard]] std::uint64_t fingerprint() const override { return inner_->fingerprint(); }
    [[nodiscard]] SharedAnalysisData analysisData(const Analysis& analysis, const Context& context) const override {
        return inner_->analysisData(analysis, context);
    }
    [[nodiscard]] Matrix read(Range samples, const Context& context) const override {
        ++reads;
        while (stalls) {
            context.throwIfCancelled();
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        if (isGone) {
            throw Error("The file has gone.");
        }
        return inner_->read(samples, context);
    }

    mutable std::atomic<Index> reads = 0;
    std::atomic<bool> stalls = false;
    std::atomic<bool> isGone = false;

private:
    SharedRecording inner_;
};

/// A method on sounds in memory, whose edits and settings can be changed before a run is made.
struct LiveBench {
    LiveBench(const std::string& methodKey, const std::string& preset, const Sound& target,
              const std::vector<Sound>& sources)
        : method(catalogue().method(methodKey)), settings(method.recipe(preset).settings) {
        add("target", target);
        for (const Sound& source : sources) {
            add("source", source);
        }
    }

    void add(const std::string& role, const Sound& sound) {
        const Index number = files.size();
        files.push_back(std::make_shared<WatchedRecording>(sound, number));
        inputs[role].push_back({.name = join(role, " ", number),
                                .identity = {role, number},
                                .sound = share(sound),
                                .place = {role, inputs[role].size()},
                                .recording = files.back()});
    }

    [[nodiscard]] SharedRun run() { return method.runs.prepare(inputs, settings, cache, context); }
    [[nodiscard]] std::shared_ptr<LiveProcessor> live(const LiveSetup& setup = {}) {
        return run()->as<Streaming>().live(setup, context);
    }
    [[nodiscard]] SharedSound result() {
        Session session(run(), 0);
        return session.at(session.run()->lastPosition(), context).result();
    }

    /// A live mosaic whose prefetcher always keeps up.
    [[nodiscard]] Sound inStep(const Sound& input, LiveSetup setup = {}, Index blockSamples = 128, double effort = 1) {
        setup.rateHz = input.rateHz;
        const Settings atRate = settings.overriddenBy({{{"rate", static_cast<double>(input.rateHz)}}});
        mosaic::live::LiveMosaic processor(share(mosaic::live::jobOf(inputs, atRate, cache, context)), setup, context);
        processor.setEffort(effort);
        return streamed(processor, input, blockSamples, [&] { processor.prefetcher().work(context); });
    }

    const Method& method;
    Settings settings;
    LoadedInputs inputs;
    /// The target's first.
    std::vector<std::shared_ptr<WatchedRecording>> files;
    Cache cache;
    Context context{1};
};

LiveSetup muting(Index source) {
    return {.mutes = [source](const PartId& part) { return part.sound.input == source; }};
}

Sound heldNote(double hertz, double seconds, int rateHz = usualRateHz) {
    return tone(hertz, seconds, rateHz, 4);
}

/// So far under full scale that a file run is not turned down.
Sound softly(const Sound& sound) {
    return {sound.rateHz, sound.samples / 4};
}

/// Three notes, and a source for each that is brighter. Nothing is transposed.
struct TuneBench : LiveBench {
    TuneBench()
        : LiveBench("mosaic", "live", softly(inTurn({heldNote(262, 0.6), heldNote(392, 0.6), heldNote(330, 0.6)})),
                    {tone(262, 1.5, usualRateHz, 8), tone(330, 1.5, usualRateHz, 8), tone(392, 1.5, usualRateHz, 8)}) {
        settings.values["pitch-range"] = 0.0;
    }
};

/// The first sample at a third of the peak.
double risingSecondsOf(const Sound& sound) {
    const Vector levels = arma::abs(sound.samples.col(0));
    return static_cast<double>(arma::uvec(arma::find(levels > levels.max() / 3, 1))[0]) / sound.rateHz;
}

/// Feeds `input` again and again, with time for the processor's own thread in between.
bool comesTrue(LiveProcessor& processor, const Sound& input, const std::function<bool(const Sound&)>& condition) {
    constexpr Index mostRounds = 1000;
    for (Index round = 0; round < mostRounds; ++round) {
        if (condition(streamed(processor, input))) {
            return true;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return false;
}

std::vector<Sound> drumKit() {
    return {demo::drumHit(0), demo::drumHit(1), demo::drumHit(2)};
}

constexpr int drumRateHz = 44100;

struct LivePreset {
    std::string method;
    std::string preset;
};

std::vector<LivePreset> allLivePresets() {
    std::vector<LivePreset> presets;
    for (const Method& method : catalogue().methods) {
        for (const std::string& preset : method.livePresets) {
            presets.push_back({method.key, preset});
        }
    }
    return presets;
}

/// What every preset that plays live must do.
class LiveContract : public testing::TestWithParam<LivePreset> {
protected:
    static Sound phrase(int rateHz) {
        return inTurn({silence(0.1, rateHz), noise(0.15, 5, rateHz), silence(0.1, rateHz), heldNote(330, 0.5, rateHz),
                       silence(0.1, rateHz), noise(0.3, 6, rateHz)});
    }

    LiveBench bench{GetParam().method, GetParam().preset, heldNote(330, 0.3), {phrase(32000), phrase(usualRateHz)}};
};

} // namespace

TEST_P(LiveContract, PlaysAtTheCardsRateAndNeverBlocks) {
    for (const int rateHz : {8000, 44100, 48000, 96000}) {
        const auto processor = bench.live({.rateHz = rateHz, .mutes = muting(rateHz == 48000 ? 1 : 2).mutes});
        ASSERT_EQ(processor->rateHz(), rateHz);
        const Sound input = phrase(rateHz);
        Matrix stereo(2, input.length());
        EXPECT_EQ(blockingCallsOf([&] {
                      for (Index first = 0; first + 100 <= input.length(); first += 100) {
                          processor->setEffort(first % 3000 == 0 ? 0 : 1);
                          processor->process({&input.samples[first], 100}, {stereo.colptr(first), 200});
                      }
                  }),
                  BlockingCalls())
            << rateHz;
        EXPECT_TRUE(stereo.is_finite());
        EXPECT_TRUE(rateHz == 48000 || rootMeanSquare(stereo) > 0.005) << rateHz;
    }
}

TEST_P(LiveContract, MutedSourcesAreSilentAndNotInUse) {
    const auto muted = bench.live({.rateHz = usualRateHz, .mutes = [](const PartId& /*part*/) { return true; }});
    EXPECT_EQ(peakOf(streamed(*muted, phrase(usualRateHz)).samples), 0);
    EXPECT_THAT(muted->shares(), testing::IsEmpty());

    const auto heard = bench.live({.rateHz = usualRateHz});
    streamed(*heard, phrase(usualRateHz));
    double sum = 0;
    for (const auto& [place, share] : heard->shares()) {
        EXPECT_EQ(place.role, "source");
        sum += share;
    }
    EXPECT_NEAR(sum, 1, 1e-9);
}

TEST_P(LiveContract, PictureIsReadWhileItPlaysAndPassesToTheNextProcessor) {
    const auto first = bench.live({.rateHz = usualRateHz});
    {
        const std::jthread playing([&] { streamed(*first, phrase(usualRateHz)); });
        double covered = 0;
        for (const Panel& panel : first->view(bench.context)) {
            covered += panel.area.width * panel.area.height;
        }
        EXPECT_NEAR(covered, 1, 1e-6);
    }
    const View before = first->view(bench.context);
    const View after = bench.live({.rateHz = usualRateHz, .playing = first})->view(bench.context);
    for (const Role role : {Role::Target, Role::Activations, Role::Model}) {
        const Matrix& shown = findPanel(before, role)->map.value().raster->values();
        EXPECT_GT(peakOf(shown.tail_cols(shown.n_cols / 3)), 0);
        EXPECT_EQ(peakOf(shown.head_cols(shown.n_cols / 2)), 0) << "nothing was heard so long ago";
        EXPECT_TRUE(identical(findPanel(after, role)->map.value().raster->values(), shown));
    }
}

INSTANTIATE_TEST_SUITE_P(Catalogue, LiveContract, testing::ValuesIn(allLivePresets()),
                         [](const auto& each) { return each.param.method + "_" + each.param.preset; });

TEST(LivePresets, AreJustThoseWhoseRunsCanStream) {
    const Method& method = catalogue().method("mosaic");
    for (const Preset& preset : method.presets) {
        LiveBench bench("mosaic", preset.key, heldNote(330, 0.2), {heldNote(330, 0.2)});
        EXPECT_EQ(bench.run()->facet<Streaming>() != nullptr, std::ranges::count(method.livePresets, preset.key) == 1)
            << preset.key;
    }
}

TEST(LiveMosaic, PlaysEachNoteFromTheSourceThatHasIt) {
    TuneBench bench;
    Session session(bench.run(), 0);
    const Snapshot end = session.at(session.run()->lastPosition(), bench.context);
    for (const auto& [start, hertz, source] : {std::tuple(0.0, 262, Index{0}), {0.6, 392, 2}, {1.2, 330, 1}}) {
        const Interval settled{start + 0.25, start + 0.55};
        // Measured over 0.3 s, a frequency is known to 3 Hz.
        EXPECT_NEAR(peakHertz(*end.result(), settled), hertz, 4);
        const Sound part = session.run()->as<MadeOfParts>().renderParts(end, {source});
        EXPECT_GT(rmsOf(part, settled), 0.9 * rmsOf(*end.result(), settled)) << hertz;
        // A tenth is under 1 dB.
        EXPECT_NEAR(rmsOf(*end.result(), settled) / rootMeanSquare(softly(heldNote(hertz, 0.3)).samples), 1, 0.1);
    }
}

TEST(LiveMosaic, ExportsLeaveOutTheSourcesThatItNeverPlays) {
    TuneBench bench;
    bench.add("source", silence(0.5));
    Session session(bench.run(), 0);
    const Snapshot end = session.at(session.run()->lastPosition(), bench.context);
    EXPECT_THAT(unplayedSounds(end), testing::ElementsAre(SoundPlace{"source", 3}));
    Recipe recipe = bench.method.recipe("live");
    recipe.inputs["source"].assign(4, {.builtIn = "bees"});
    // The target has a track too.
    EXPECT_EQ(daw::multitrackOf(end, recipe, Grouping::BySound, {}).tracks.size(), 1 + 3);
}

TEST(LiveMosaic, FileRunIsTheStreamWithoutItsLatencyWhateverTheBlocks) {
    TuneBench bench;
    const Sound& target = *bench.inputs.at("target").front().sound;
    const Sound live = bench.inStep(target);
    const Index late = bench.live()->latencySamples();
    EXPECT_TRUE(identical(live.samples.col(0).tail(live.length() - late),
                          bench.result()->samples.head_rows(live.length() - late)));
    for (const Index blockSamples : {1, 1000}) {
        EXPECT_TRUE(identical(bench.inStep(target, {}, blockSamples).samples, live.samples)) << blockSamples;
    }
}

TEST(LiveMosaic, AnswersASoundOutOfSilenceWithinItsLatency) {
    TuneBench bench;
    const auto processor = bench.live({.rateHz = 48000});
    const double latencySeconds = static_cast<double>(processor->latencySamples()) / 48000;
    EXPECT_LT(latencySeconds, 0.025);
    // The start falls at the beginning, in the middle and at the end of a hop.
    for (const double start : {0.465, 0.488, 0.51}) {
        const Sound output = bench.inStep(inTurn({silence(start, 48000), heldNote(330, 0.3, 48000)}));
        EXPECT_EQ(rmsOf(output, {0, start - 0.001}), 0);
        // The level rises along a bell, so a third of it comes some 10 ms before its middle.
        EXPECT_NEAR(risingSecondsOf(output) - start, latencySeconds - 0.005, 0.008) << start;
    }
}

TEST(LiveMosaic, VoiceThatGoesOnIsTheSourcesOwnWaveformWhereTheHopIsNotWhole) {
    constexpr int rateHz = 48000;
    // Seamless noise shows a slip of one sample, which a tone would hide.
    const Sound sound = noise(1.5, 3, rateHz);
    LiveBench bench("mosaic", "live", sound, {sound});
    bench.settings = bench.settings.overriddenBy(
        {{{"pitch-range", 0.0}, {"polyphony", 1.0}, {"filter", 0.0}, {"continuity", 100.0}}});
    Session session(bench.run(), 0);
    const Snapshot end = session.at(session.run()->lastPosition(), bench.context);
    const ListedGrain longest =
        std::ranges::max(session.run()->as<MadeOfGrains>().grains(end), {}, &ListedGrain::seconds);
    ASSERT_GT(longest.seconds, 0.6) << "it crosses from page to page";
    const auto excerptOf = [&](const Sound& whole, double startSeconds) {
        return Vector(whole.samples.submat(static_cast<Index>(std::llround((startSeconds + 0.1) * rateHz)), 0,
                                           arma::size(rateHz * 4 / 10, 1)));
    };
    const Vector heard = excerptOf(*end.result(), longest.targetSeconds);
    float likeness = 0;
    // The list's times are rounded apart from the diagonal's.
    for (const double slip : {-1, 0, 1}) {
        const Vector own = excerptOf(sound, longest.sourceSeconds + slip / rateHz);
        likeness = std::max(likeness,
                            std::abs(arma::dot(heard, own)) / std::sqrt(arma::dot(heard, heard) * arma::dot(own, own)));
    }
    // Only the level, which follows the input's, sets them apart.
    EXPECT_GT(likeness, 0.99);
}

TEST(LiveMosaic, ContinuityLengthensTheGrainsAndPolyphonyThinsThem) {
    const auto measuresWith = [](const Settings& settings) {
        Recipe recipe = catalogue().method("mosaic").recipe("live");
        recipe.inputs = catalogue().exampleOf("mosaic").recipe.inputs;
        recipe.setEdit({"target"}, {.trim = Interval{1, 4}});
        recipe.settings = recipe.settings.overriddenBy(settings).overriddenBy({{{"pitch-range", 2.0}}});
        return Trial(recipe).end().measures();
    };
    const Measures loose = measuresWith({{{"continuity", 0.0}, {"polyphony", 6.0}}});
    const Measures strict = measuresWith({{{"continuity", 8.0}, {"polyphony", 1.0}}});
    EXPECT_GT(strict.at("diagonal frames"), 2 * loose.at("diagonal frames"));
    EXPECT_NEAR(strict.at("polyphony"), 1, 1e-6);
    EXPECT_GT(loose.at("polyphony"), 2);
    EXPECT_LT(loose.at(matchedCost), strict.at(matchedCost));
}

TEST(LiveMosaic, RowRestsAfterItHasSounded) {
    const auto repeatsWith = [](double repetition) {
        Trial trial("mosaic", "live", {{"target", {heldNote(330, 1.5)}}, {"source", {heldNote(330, 1)}}},
                    {{{"pitch-range", 0.0}, {"continuity", 0.0}, {"polyphony", 1.0}, {"repetition", repetition}}});
        const auto state = trial.end().state<mosaic::grains::Listed>();
        std::map<mosaic::grains::Row, Index> lastFrames;
        Index repeats = 0;
        for (Index frame = 8; frame < 30; ++frame) {
            const mosaic::grains::Row& row = state.rowAt(state.activations.values().col(frame).index_max(), frame);
            repeats += lastFrames.contains(row) && frame - lastFrames[row] <= 5 ? 1 : 0;
            lastFrames[row] = frame;
        }
        return repeats;
    };
    EXPECT_EQ(repeatsWith(5), 0);
    EXPECT_GT(repeatsWith(0), 0);
}

TEST(LiveMosaic, BannedStretchNeverPlaysAndAMuteLeavesTheOthersAsTheyWere) {
    TuneBench bench;
    const Sound& target = *bench.inputs.at("target").front().sound;
    const Matrix whole = bench.inStep(target).samples;
    const Matrix only =
        bench.inStep(target, {.mutes = [](const PartId& part) { return part.sound.input != 2; }}).samples;
    EXPECT_GT(rootMeanSquare(only), 0.02);
    // Single precision, through a long FFT.
    EXPECT_LT(relativeError(bench.inStep(target, muting(2)).samples + only, whole), 1e-4);

    bench.inputs.at("source")[2].edit.banned = {{0, 1.5}};
    EXPECT_TRUE(identical(bench.inStep(target, muting(2)).samples, bench.inStep(target).samples));
}

TEST(LiveMosaic, LeastEffortReadsLessAndStillPlays) {
    const Sound piano = catalogue().builtInSounds.at("piano")();
    const Sound input{piano.rateHz, piano.samples.head_rows(3 * static_cast<Index>(piano.rateHz))};
    LiveBench bench("mosaic", "live", input, {catalogue().builtInSounds.at("bees")()});
    bench.settings.values["pitch-range"] = 12.0;
    const double fullLevel = rootMeanSquare(bench.inStep(input).samples);
    const Index fullReads = bench.files[1]->reads.exchange(0);
    // A tenth is under 1 dB.
    EXPECT_NEAR(rootMeanSquare(bench.inStep(input, {}, 128, 0).samples) / fullLevel, 1, 0.1);
    EXPECT_LT(bench.files[1]->reads, fullReads);
}

TEST(LiveMosaic, PrefetcherFetchesInTheBackgroundAndAStalledDiskLeavesNoGap) {
    TuneBench bench;
    bench.settings.values["pitch-range"] = 6.0;
    const auto processor = bench.live();
    // These have whole periods, so they repeat without a seam.
    EXPECT_TRUE(comesTrue(*processor, heldNote(440, 0.25), [](const Sound& output) {
        return std::abs(peakHertz(output, {0, 0.25}) - 440) < 5;
    }));

    for (const auto& file : bench.files) {
        file->stalls = true;
    }
    const Sound output = streamed(*processor, inTurn({heldNote(220, 1), heldNote(500, 1)}));
    for (Index step = 2; step < 40; ++step) {
        EXPECT_GT(rmsOf(output, {0.05 * static_cast<double>(step), 0.05 * static_cast<double>(step + 1)}), 0.1) << step;
    }
    // The processor now ends while its prefetcher is stuck in a read.
}

TEST(LiveMosaic, PlaysOnWithoutAFileThatHasGoneAndSaysSo) {
    TuneBench bench;
    bench.settings.values["pitch-range"] = 6.0;
    const auto processor = bench.live();
    EXPECT_EQ(processor->warning(), "");
    for (const auto& file : bench.files) {
        file->isGone = true;
    }
    EXPECT_TRUE(comesTrue(*processor, heldNote(440, 0.25), [&](const Sound& output) {
        return processor->warning() == "The file has gone." && rootMeanSquare(output.samples) > 0.1;
    }));
}

TEST(LiveMosaic, PageCacheGivesUpThePageThatWasWantedLongestAgo) {
    using namespace mosaic::live;
    LiveBench bench("mosaic", "live", heldNote(330, 0.1, 4000), {noise(40, 1, 4000)});
    const Job job = jobOf(bench.inputs, bench.settings.overriddenBy({{{"rate", 4000.0}}}), bench.cache, bench.context);
    const Timing timing(job.problem.options().layout, 4000);
    const auto rowOfPage = [](Index number) { return Row{0, 0, static_cast<std::int64_t>(number * Page::rows + 3)}; };
    std::deque<Page> pages;
    PageCache pageCache;
    for (Index frame = 0; frame < PageCache::mostPages; ++frame) {
        ASSERT_EQ(pageCache.put(pages.emplace_back(job.problem, timing, rowOfPage(100 - frame), bench.context), frame),
                  nullptr);
    }
    pageCache.find(rowOfPage(100))->lastWantedFrame = PageCache::mostPages;
    EXPECT_EQ(pageCache.put(pages.emplace_back(job.problem, timing, rowOfPage(0), bench.context), PageCache::mostPages),
              &pages[1]);
    EXPECT_EQ(pageCache.find(rowOfPage(99)), nullptr);
    EXPECT_EQ(&pageCache.pageOf(rowOfPage(0)), &pages.back());
}

TEST(LiveMosaic, HoldsItsWorkToWhatAFrameHasTimeForAndSaysSo) {
    TuneBench bench;
    bench.settings = bench.settings.overriddenBy({{{"iterations", 5000.0}, {"shortlist", 1e6}, {"polyphony", 1e6}}});
    const SharedRun run = bench.run();
    EXPECT_THAT(run->remarks(), testing::ElementsAre(testing::HasSubstr("--iterations is held to 20"),
                                                     testing::HasSubstr("--shortlist is held to 64")));
    EXPECT_NEAR(peakHertz(*bench.result(), {0.85, 1.15}), 392, 4);
}

TEST(LiveMosaic, SurveyOfTheSourcesOutlastsAChangeOfBalance) {
    TuneBench bench;
    bench.settings.values["rate"] = double{usualRateHz};
    const auto surveyNow = [&] {
        return mosaic::live::jobOf(bench.inputs, bench.settings, bench.cache, bench.context).survey;
    };
    const auto first = surveyNow();
    bench.settings.values["balance"] = 0.9;
    EXPECT_EQ(surveyNow(), first);
    bench.inputs.at("source").front().edit.weight = 2;
    EXPECT_NE(surveyNow(), first);
}

TEST(LiveHits, OnsetsAreFoundSoonAndToAMillisecond) {
    for (const int rateHz : {22050, 48000}) {
        Context context;
        const Matrix loop = resample(demo::drumLoop().samples, drumRateHz, rateHz, context);
        PromptOnsets finder(rateHz);
        std::vector<double> found;
        for (Index end = finder.hopSamples(); end <= loop.n_rows; end += finder.hopSamples()) {
            if (const auto since = finder.take({&loop[end - finder.hopSamples()], finder.hopSamples()})) {
                found.push_back(static_cast<double>(end - *since) / rateHz);
                EXPECT_LT(static_cast<double>(*since) / rateHz, 0.015);
            }
        }
        std::set<double> struck;
        for (const Score::Hit& hit : demo::drumScore().hits) {
            struck.insert(hit.onsetSeconds);
        }
        EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(0.001), struck)) << rateHz;
    }
}

TEST(LiveHits, RoundingNoiseOutOfSilenceIsNoStrokeThoughAVeryQuietSoundIs) {
    const auto strokesAt = [](float peak) {
        constexpr int rateHz = 48000;
        Sound burst = noise(0.05, 1, rateHz);
        burst.samples *= peak / peakOf(burst.samples);
        const Matrix samples = inTurn({silence(0.1, rateHz), burst}).samples;
        PromptOnsets finder(rateHz);
        int strokes = 0;
        for (Index first = 0; first + finder.hopSamples() <= samples.n_rows; first += finder.hopSamples()) {
            strokes += finder.take({&samples[first], finder.hopSamples()}) ? 1 : 0;
        }
        return strokes;
    };
    // One step of a float at full scale, and one step of a 16-bit sample.
    EXPECT_EQ(strokesAt(std::numeric_limits<float>::epsilon()), 0);
    EXPECT_EQ(strokesAt(1.0F / 32768), 1);
}

TEST(LiveHits, EachStrokeIsAnsweredByItsKindOfDrumOneLatencyLater) {
    LiveBench bench("mosaic", "hits", demo::drumHit(0), drumKit());
    for (Index drum = 0; drum < 3; ++drum) {
        const auto processor = bench.live();
        const double latencySeconds = static_cast<double>(processor->latencySamples()) / drumRateHz;
        EXPECT_LE(latencySeconds, 0.025);
        // Another drum of the same kind, and quieter.
        const Sound stroke{drumRateHz, 0.4F * demo::drumHit(drum, 0.5).samples.head_rows(drumRateHz / 10)};
        const Sound output = streamed(*processor, inTurn({silence(0.1234, drumRateHz), stroke}));
        EXPECT_NEAR(risingSecondsOf(output), 0.1234 + latencySeconds + risingSecondsOf(drumKit()[drum]), 0.001) << drum;
        // Within 3 dB, since a click is all that is compared.
        EXPECT_NEAR(std::log2(peakOf(output.samples) / peakOf(stroke.samples)), 0, 0.5) << drum;
        EXPECT_GT(processor->shares()[(SoundPlace{"source", drum})], 0.9) << drum;
    }
}

TEST(LiveHits, BlockSizeChangesNothingAndDampedTailsDieWithTheInput) {
    LiveBench bench("mosaic", "hits", heldNote(330, 0.1), {noise(1)});
    const Sound input = inTurn({silence(0.05), noise(0.08, 2), silence(0.5)});
    const Sound damped = streamed(*bench.live(), input);
    for (const Index blockSamples : {1, 5000}) {
        EXPECT_TRUE(identical(streamed(*bench.live(), input, blockSamples).samples, damped.samples)) << blockSamples;
    }
    bench.settings.values["tails"] = "whole";
    const Sound whole = streamed(*bench.live(), input);
    EXPECT_NEAR(rmsOf(damped, {0.08, 0.12}) / rmsOf(whole, {0.08, 0.12}), 1, 1e-6);
    EXPECT_LT(rmsOf(damped, {0.3, 0.6}), 0.001 * rmsOf(whole, {0.3, 0.6}));
}

TEST(LiveHits, LargeKitKeepsItsOddOneOutAndIsReadOnlyOnce) {
    std::vector<Sound> bursts;
    for (Index number = 0; number < mosaic::hits::ReadyKit::mostHits + 20; ++number) {
        bursts.insert(bursts.end(), {noise(0.03, number, 8000), silence(0.17, 8000)});
    }
    LiveBench bench("mosaic", "hits", demo::drumHit(0), {inTurn(bursts), demo::drumHit(0)});
    const auto first = bench.live();
    EXPECT_THAT(findPanel(first->view(bench.context), Role::Templates)->subject,
                testing::HasSubstr("the 128 most different of 149"));
    streamed(*first, {drumRateHz, demo::drumHit(0, 0.5).samples.head_rows(drumRateHz / 10)});
    EXPECT_GT(first->shares()[(SoundPlace{"source", 1})], 0.9);

    const Index reads = bench.files[1]->reads;
    bench.settings.values["tails"] = "whole";
    std::ignore = bench.live({.playing = first});
    EXPECT_EQ(bench.files[1]->reads, reads);
}

TEST(LiveHits, ProjectThatKeepsItsGrainsStillGoesLive) {
    LiveBench bench("mosaic", "hits", demo::drumHit(1), drumKit());
    Session solved(bench.run(), 0);
    const SharedArrangement grains =
        solved.run()->as<MadeOfGrains>().arrangement(solved.at(solved.run()->lastPosition(), bench.context));
    const SharedRun kept = bench.method.arranging.value().keptRun(bench.inputs, bench.settings, *grains, solved.run());
    ASSERT_NE(kept->facet<Streaming>(), nullptr);
    EXPECT_TRUE(identical(streamed(*kept->as<Streaming>().live({}, bench.context), demo::drumHit(0)).samples,
                          streamed(*bench.live(), demo::drumHit(0)).samples));
}

TEST(LiveVocoder, LessEffortSearchesOnlyTheEndOfTheSourceAndKeepsItsRest) {
    LiveBench bench("vocode", "test1", heldNote(330, 0.1), {tone(300, 2, drumRateHz), tone(3000, 2, drumRateHz)});
    bench.settings.values["bands"] = 1.0;
    const auto processor = bench.live();
    const Sound input{drumRateHz, 0.5F * tone(300, 0.5, drumRateHz).samples};
    streamed(*processor, input);
    EXPECT_TRUE(processor->shares().contains({"source", 0}));
    processor->setEffort(0.25);
    streamed(*processor, input);
    EXPECT_FALSE(processor->shares().contains({"source", 0}));
    EXPECT_EQ(rmsOf(streamed(*processor, silence(0.5, drumRateHz)), {0.3, 0.5}), 0);
}

TEST(Handover, SpscQueueKeepsTheOrderAndDropsWhatDoesNotFit) {
    SpscQueue<int> queue(2);
    for (const int value : {1, 2, 3}) {
        queue.put(value);
    }
    EXPECT_EQ(queue.take(), 1);
    queue.put(4);
    EXPECT_EQ(queue.take(), 2);
    EXPECT_EQ(queue.take(), 4);
    EXPECT_EQ(queue.take(), std::nullopt);
}

TEST(Handover, ScrollShowsItsLatestColumnsOldestFirst) {
    Scroll scroll(2, 3);
    scroll.append(std::array{1.0F, 2.0F});
    EXPECT_TRUE(identical(scroll.latest(), Matrix{{0, 0, 1}, {0, 0, 2}}));
    for (const float value : {3.0F, 4.0F, 5.0F, 6.0F, 7.0F}) {
        scroll.append(std::array{value});
    }
    EXPECT_TRUE(identical(scroll.latest(), Matrix{{5, 6, 7}, {0, 0, 0}}));
}

} // namespace tessera::test
