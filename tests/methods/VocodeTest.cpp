#include "core/demo/Drums.h"
#include "core/methods/vocode/Vocoder.h"
#include "tests/support/Signals.h"
#include "tests/support/Streams.h"
#include "tests/support/VectorTargets.h"

namespace tessera::test {
namespace {

constexpr int vocoderHz = 44100;

} // namespace

TEST(Vocode, TargetThatIsItsOwnSourceComesBackInPlaceAndInStereo) {
    // The difference of neighbouring samples has no subsonics to lose.
    const Matrix noisy = noise(0.6, 1, vocoderHz).samples;
    const Matrix wave = noisy - arma::shift(noisy, 1) + tone(440, 0.6, vocoderHz).samples;
    Sound sound{vocoderHz, arma::join_rows(wave, 0.3F * wave)};
    sound.samples.each_row() -= arma::mean(sound.samples, 0);
    for (const char* read : {"even", "path"}) {
        const SharedSound result =
            Trial("vocode", "test1", {{"target", {sound}}, {"source", {sound}}}, {{{"read", read}}}).end().result();
        // The first and last samples lack the frames before and after the file.
        EXPECT_LT(relativeError(result->samples.rows(512, 25000), sound.samples.rows(512, 25000)), 2e-3) << read;
    }
}

TEST(Vocode, EachBandPicksForItselfAndAToneStaysSteadyAcrossPicks) {
    const Sound low = tone(300, 1, vocoderHz);
    const Sound high = tone(6000, 1, vocoderHz);
    const SharedSound result =
        Trial("vocode", "test1",
              {{"target", {{vocoderHz, low.samples + high.samples}}}, {"source", {inTurn({low, high})}}})
            .end()
            .result();
    Context context;
    const Matrix magnitudes = Stft(4410, 2205).magnitudes(columnOf(result->samples, 0), context).cols(4, 16);
    for (const Index bin : {30, 600}) {
        EXPECT_NEAR(magnitudes.row(bin).min() / (0.3 * 4410 / 4), 1, 0.15) << bin;
    }
}

TEST(Vocode, FrequencyWarpMovesAPartialOntoTheTargetsWithinItsReach) {
    const Trial::Sounds sounds{{"target", {tone(523.25, 1, vocoderHz)}}, {"source", {tone(440, 1, vocoderHz)}}};
    for (const auto& [semitones, hertz] : {std::pair(0.0, 440.0), {2.0, 440.0}, {4.0, 523.25}}) {
        const SharedSound result =
            Trial("vocode", "test1", sounds, {{{"warp", semitones}, {"bands", 1.0}, {"rests", "off"}}}).end().result();
        // A bin is 43 Hz. Unwarped, one segment at the file's edge is played again and again, and is 6 Hz flat.
        EXPECT_NEAR(peakHertz(*result, {0.2, 0.8}), hertz, hertz == 440 ? 10 : 3) << semitones;
    }
}

TEST(Vocode, SearchPicksWhatAPlainDtwPicksOnEveryVectorTarget) {
    const Sound input = demo::drumLoop();
    for (const char* segmentation : {"frames", "beats"}) {
        const Settings settings = catalogue().method("vocode").recipe().settings.overriddenBy(
            {{{"segmentation", segmentation}, {"segment", 5.0}, {"bands", 7.0}}});
        const vocode::Options options = vocode::optionsOf(settings, {});
        Cache cache;
        Context context;
        // Two files, so that measures differ in length. The loop's silences give ties.
        const auto corpus =
            vocode::analyseCorpus({{"a", {"a"}, share(inTurn({input, input}))}, {"b", {"b"}, share(noise(0.3))}},
                                  options.corpus, cache, context);
        forEachVectorTarget([&] {
            vocode::Vocoder vocoder(corpus, options, 100);
            streamed(vocoder, {vocoderHz, input.samples.head_rows(100 * 256 + 300)}, 999);
            Dtw dtw(5, corpus->longestFrames);
            for (Index index = 0; index < vocoder.log().picks.n_elem; ++index) {
                std::vector<float> costs;
                for (const vocode::Corpus::Segment& segment : corpus->segments) {
                    costs.push_back(dtw.compare({&vocoder.log().features, {index / 7 * 5, index / 7 * 5 + 5}},
                                                {corpus->features.get(), segment.frames},
                                                corpus->bank.filtersOf(index % 7)));
                }
                ASSERT_EQ(vocoder.log().picks[index], std::ranges::min_element(costs) - costs.begin()) << segmentation;
            }
        });
    }
}

TEST(Vocode, BlockSizeChangesNothing) {
    const Trial trial(exampleRecipe("vocoder"));
    Context context;
    const auto streamedIn = [&](Index blockSamples) {
        return streamed(*trial.run().as<Streaming>().live({}, context), noise(0.4, 1, vocoderHz), blockSamples).samples;
    };
    const Matrix expected = streamedIn(256);
    for (const Index blockSamples : {1, 77, 5000}) {
        EXPECT_TRUE(identical(streamedIn(blockSamples), expected)) << blockSamples;
    }
    EXPECT_LE(trial.run().as<Streaming>().live({}, context)->latencySamples(), 0.05 * vocoderHz);
}

TEST(Vocode, SourceWithNoBeatFallsBackToFramesAndSaysSo) {
    const Trial::Sounds steady{{"target", {noise(0.5)}}, {"source", {tone(440, 4)}}};
    Trial byBeats("vocode", "test2", steady);
    EXPECT_THAT(byBeats.run().remarks(), testing::ElementsAre(testing::HasSubstr("No beat was found")));
    EXPECT_TRUE(identical(byBeats.end().result()->samples,
                          Trial("vocode", "test2", steady, {{{"segmentation", "frames"}}}).end().result()->samples));
    EXPECT_THAT(
        Trial("vocode", "test2", {{"target", {noise(0.5)}}, {"source", {catalogue().builtInSounds.at("track")()}}})
            .run()
            .remarks(),
        testing::IsEmpty());
}

TEST(Vocode, ReadingAlongThePathMovesWhenTheInputDoes) {
    // Both are one segment. The source changes pitch halfway, and the target after a quarter.
    const auto changingAt = [](double seconds) {
        return inTurn({tone(500, seconds, vocoderHz), tone(2000, 1.15 - seconds, vocoderHz)});
    };
    const auto pitchAtFourTenths = [&](const char* read) {
        return peakHertz(*Trial("vocode", "test1", {{"target", {changingAt(0.25)}}, {"source", {changingAt(0.6)}}},
                                {{{"segment", 200.0}, {"bands", 1.0}, {"read", read}}})
                              .end()
                              .result(),
                         {0.35, 0.5});
    };
    EXPECT_NEAR(pitchAtFourTenths("even"), 500, 10);
    EXPECT_NEAR(pitchAtFourTenths("path"), 2000, 10);
}

} // namespace tessera::test
