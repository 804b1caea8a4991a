#include "core/methods/mosaic/hits/Hits.h"
#include "core/base/Error.h"
#include "core/dsp/Resample.h"
#include "tests/support/Signals.h"

#include <numbers>
#include <numeric>

namespace tessera::test {
namespace {

Sound dyingAway(Sound sound, double secondsPerNeper) {
    for (Index sample = 0; sample < sound.length(); ++sample) {
        sound.samples[sample] *= std::exp(-static_cast<double>(sample) / sound.rateHz / secondsPerNeper);
    }
    return sound;
}

Sound drumAt(double hertz) {
    Sound sound = silence(0.4);
    for (Index sample = 0; sample < sound.length(); ++sample) {
        sound.samples[sample] = 0.5 * std::sin(2 * std::numbers::pi * hertz * sample / usualRateHz);
    }
    return dyingAway(sound, 0.05);
}

/// Noise with its bass taken out.
Sound hiHat(std::uint64_t seed, double secondsPerNeper = 0.025) {
    return dyingAway({usualRateHz, 0.2F * arma::diff(noise(8 * secondsPerNeper, seed).samples, 2)}, secondsPerNeper);
}

struct Beat {
    double seconds;
    Sound sound;
    float gain = 1;
};

Sound played(double seconds, const std::vector<Beat>& beats) {
    Sound sum = silence(seconds);
    for (const Beat& beat : beats) {
        sum.samples.submat(std::lround(beat.seconds * usualRateHz), 0, arma::size(beat.sound.samples)) +=
            beat.gain * beat.sound.samples;
    }
    return sum;
}

Sound runOfHiHats(Index count) {
    std::vector<Beat> beats;
    for (Index number = 0; number < count; ++number) {
        beats.push_back({0.1 + 0.25 * number, hiHat(99)});
    }
    return played(0.25 * count + 0.2, beats);
}

std::vector<Sound> similarHiHats() {
    return {hiHat(1), hiHat(2), hiHat(3), hiHat(4), hiHat(5)};
}

/// A recipe on sounds in memory, which can be edited before it is run.
class HitsBench {
public:
    HitsBench(const Sound& target, const std::vector<Sound>& sources, const Settings& settings = {})
        : recipe(catalogue().method("mosaic").recipe("hits")), own_{{catalogue().method("mosaic")}} {
        recipe.settings = recipe.settings.overriddenBy(settings);
        add("target", target);
        for (const Sound& source : sources) {
            add("source", source);
        }
    }

    [[nodiscard]] Edit& editOf(const std::string& role, Index input = 0) {
        return recipe.inputs[role][input].edits[""];
    }

    [[nodiscard]] Snapshot end() {
        Loader loader(own_);
        session_.emplace(loader.prepare(loader.load(recipe, context_), context_).run, 1e8);
        return session_->at(session_->run()->lastPosition(), context_);
    }

    [[nodiscard]] std::vector<Grain> grains() {
        const Snapshot snapshot = end();
        return snapshot.run().as<MadeOfGrains>().arrangement(snapshot)->grains;
    }

    /// The source of each grain that starts within `seconds`.
    [[nodiscard]] std::vector<Index> soundsPlayed(Interval seconds = {-1, 1e9}) {
        std::vector<Index> sounds;
        for (const Grain& grain : grains()) {
            if (grain.targetSeconds > seconds.low && grain.targetSeconds < seconds.high) {
                sounds.push_back(grain.sound);
            }
        }
        return sounds;
    }

    Recipe recipe;

private:
    void add(const std::string& role, const Sound& sound) {
        // A built-in sound's fingerprint comes from its name, so the name has to come from the content.
        const std::string name = join(role, "-", rootMeanSquare(sound.samples));
        own_.builtInSounds[name] = [sound] { return sound; };
        recipe.inputs[role].push_back({.builtIn = name});
    }

    Catalogue own_;
    Context context_;
    std::optional<Session> session_;
};

Sound kickHatAndBoth() {
    return played(2.2, {{0.3, drumAt(62)}, {1, hiHat(99), 0.5F}, {1.6, drumAt(62)}, {1.6, hiHat(99)}});
}

/// Onsets are found to a millisecond, and a hit begins up to a millisecond before its own.
constexpr double timingSeconds = 0.002;

} // namespace

TEST(Hits, PlaysTheRightOneShotFromItsStartAtTheStrokesTimeAndLevel) {
    const Sound target = kickHatAndBoth();
    HitsBench bench(target, {drumAt(400), hiHat(1), drumAt(58)});
    const std::vector<Grain> grains = bench.grains();
    ASSERT_GE(grains.size(), 2);
    EXPECT_EQ(grains[0].sound, 2);
    EXPECT_EQ(grains[1].sound, 1);
    EXPECT_NEAR(grains[0].targetSeconds, 0.3, timingSeconds);
    EXPECT_NEAR(grains[1].targetSeconds, 1, timingSeconds);
    EXPECT_THAT(grains, testing::Each(testing::Field(&Grain::sourceSeconds, 0)));
    const SharedSound result = bench.end().result();
    for (const Interval stroke : {Interval{0.3, 0.5}, Interval{1, 1.2}}) {
        // No peak may stand out over the target's, which can cost a burst of noise a decibel or two.
        EXPECT_NEAR(ratioToDecibels(rmsOf(*result, stroke) / rmsOf(target, stroke)), 0, 2) << stroke.low;
    }
}

TEST(Hits, ALoudStrokeStaysADecibelUnderFullScaleAndAQuietOneKeepsItsLevel) {
    const auto resultWith = [](float gain) {
        return HitsBench(played(2, {{0.2, drumAt(62), gain}, {1.2, drumAt(62)}}), {drumAt(58)}).end().result();
    };
    const SharedSound loud = resultWith(4);
    EXPECT_THAT(arma::abs(loud->samples).max(), testing::AllOf(testing::Gt(0.8), testing::Le(decibelsToRatio(-1))));
    // The quiet stroke is measured alike in both, up to the half decibels in which patterns are stored.
    EXPECT_NEAR(ratioToDecibels(rmsOf(*loud, {1.2, 1.5}) / rmsOf(*resultWith(1), {1.2, 1.5})), 0, 0.5);
}

TEST(Hits, SilenceBeforeAStrokeStaysSilent) {
    const SharedSound result = HitsBench(kickHatAndBoth(), {hiHat(1, 0.3), drumAt(58)}).end().result();
    EXPECT_EQ(rmsOf(*result, {0, 0.3 - timingSeconds}), 0);
    EXPECT_EQ(rmsOf(*result, {1.35, 1.6 - timingSeconds}), 0);
}

TEST(Hits, AWholeTailIsTheOneShotsOwnSamples) {
    const Sound cymbal = hiHat(1, 0.1);
    HitsBench bench(played(1.5, {{0.2, hiHat(99)}}), {cymbal}, {{{"tails", "whole"}}});
    const Grain grain = bench.grains().at(0);
    const Index length = cymbal.length() - usualRateHz / 50;
    const Matrix heard =
        bench.end().result()->samples.submat(std::lround(grain.targetSeconds * usualRateHz), 0, arma::size(length, 1));
    // What is missing is the little that the cymbal has under 30 Hz.
    EXPECT_LT(relativeError(heard, grain.envelope.front().gain * cymbal.samples.head_rows(length)), 1e-3);
}

TEST(Hits, TheQuietOpeningOfAFileIsNoHit) {
    const Sound opening{usualRateHz, 0.003F * hiHat(2, 0.06).samples};
    HitsBench bench(runOfHiHats(4), {inTurn({opening, drumAt(200)})});
    ASSERT_FALSE(bench.grains().empty());
    for (const Grain& grain : bench.grains()) {
        EXPECT_NEAR(grain.sourceSeconds, opening.seconds(), 0.005);
    }
}

TEST(Hits, ASoundThatSwellsIsStruckWhereItIsUnderWay) {
    Sound swell = tone(300, 2);
    swell.samples %= arma::exp(arma::linspace<Vector>(-9, 0, swell.length()));
    HitsBench bench(runOfHiHats(2), {swell});
    ASSERT_FALSE(bench.grains().empty());
    // A quarter of its full level is 1.4 nepers down.
    EXPECT_NEAR(bench.grains().front().sourceSeconds, 2 * (1 - 1.4 / 9), 0.05);
}

TEST(Hits, LayersAKickAndAHiHatEvenAmongManyKicksUnlessThePolyphonyIsOne) {
    std::vector<Sound> kit{hiHat(1)};
    for (Index kick = 0; kick < 30; ++kick) {
        kit.push_back(drumAt(55 + 0.5 * kick));
    }
    HitsBench bench(kickHatAndBoth(), kit);
    EXPECT_THAT(bench.soundsPlayed({0, 0.5}), testing::ElementsAre(testing::Gt(0)));
    EXPECT_THAT(bench.soundsPlayed({1.5, 2}), testing::UnorderedElementsAre(0, testing::Gt(0)));
    bench.recipe.settings.values["polyphony"] = 1.0;
    EXPECT_THAT(bench.soundsPlayed({1.5, 2}), testing::SizeIs(1));
}

TEST(Hits, VariesAmongSimilarHitsByTheSeedAndNeverDropsAStroke) {
    std::vector<Sound> kit = similarHiHats();
    kit.push_back(drumAt(60));
    HitsBench bench(runOfHiHats(24), kit);
    const std::vector<Index> first = bench.soundsPlayed();
    EXPECT_THAT(first, testing::AllOf(testing::SizeIs(24), testing::Each(testing::Lt(5))));
    EXPECT_GE(std::set(first.begin(), first.end()).size(), 4);
    bench.recipe.settings.values["seed"] = 2.0;
    EXPECT_NE(bench.soundsPlayed(), first);
    EXPECT_THAT(HitsBench(runOfHiHats(24), {hiHat(1)}).soundsPlayed(), testing::SizeIs(24));
}

TEST(Hits, TheRepetitionRuleMakesRepeatsRarer) {
    const auto repeatsWith = [](double repetition) {
        const std::vector<Index> sounds =
            HitsBench(runOfHiHats(120), similarHiHats(), {{{"repetition", repetition}}}).soundsPlayed();
        return std::inner_product(sounds.begin() + 1, sounds.end(), sounds.begin(), 0, std::plus(), std::equal_to());
    };
    EXPECT_LT(repeatsWith(12), repeatsWith(0));
}

TEST(Hits, CutsALongerRecordingAndObeysItsTrimsAndBans) {
    HitsBench bench(played(1, {{0.2, drumAt(62)}}),
                    {played(2, {{0.1, hiHat(1)}, {0.5, drumAt(60)}, {1.2, drumAt(110)}})}, {{{"tails", "whole"}}});
    const auto stretchPlayed = [&bench] {
        const Grain grain = bench.grains().at(0);
        return std::vector{grain.sourceSeconds, grain.sourceSeconds + grain.seconds()};
    };
    const auto is = [](double low, double high) {
        return testing::Pointwise(testing::DoubleNear(timingSeconds), std::vector{low, high});
    };
    EXPECT_THAT(stretchPlayed(), is(0.5, 1.2));
    bench.editOf("source") = {.banned = {{0.7, 0.8}}};
    EXPECT_THAT(stretchPlayed(), is(0.5, 0.7));
    bench.editOf("source") = {.banned = {{0.45, 0.55}}};
    EXPECT_THAT(stretchPlayed(), is(1.2, 2));
    bench.editOf("source") = {.trim = Interval{1, 1.5}};
    EXPECT_THAT(stretchPlayed(), is(1.2, 1.5));
    bench.editOf("source") = {.trim = Interval{0.55, 0.8}};
    EXPECT_THAT(stretchPlayed(), is(0.55, 0.8));
}

TEST(Hits, AClickHearsTheHitAndOffersToBanOrFavourIt) {
    HitsBench bench(runOfHiHats(12), {inTurn(similarHiHats())});
    const auto timesPlayed = [&bench](double sourceSeconds) {
        return std::ranges::count(bench.grains(), sourceSeconds, &Grain::sourceSeconds);
    };
    const double clicked = bench.grains().at(0).sourceSeconds;
    const auto before = timesPlayed(clicked);
    const Snapshot snapshot = bench.end();
    const Inspection inspection = snapshot.run().as<Factorisation>().inspect(snapshot, {"mosaic", {0, 4}}).value();
    EXPECT_TRUE(inspection.soundsAtOnce);
    EXPECT_NEAR(inspection.sound(snapshot).seconds(), hiHat(1).seconds(), timingSeconds);

    const Recipe plain = bench.recipe;
    inspection.suggestions.at(0).apply(bench.recipe);
    EXPECT_EQ(timesPlayed(clicked), 0);
    EXPECT_EQ(factorsOf(bench.end()).templates->n_cols, 4);
    bench.recipe = plain;
    inspection.suggestions.at(1).apply(bench.recipe);
    EXPECT_LT(before, 12);
    EXPECT_EQ(timesPlayed(clicked), 12);
}

TEST(Hits, EveryStepsWorkingEndsInTheCellsValue) {
    Trial trial("mosaic", "hits",
                {{"target", {kickHatAndBoth()}}, {"source", {hiHat(1), hiHat(2), drumAt(58), drumAt(66)}}});
    const Index frame = factorsOf(trial.end()).activations->row(2).index_max();
    for (Index position = 0; position <= trial.run().lastPosition(); ++position) {
        const Snapshot snapshot = trial.at(position);
        for (Index row = 0; row < 4; ++row) {
            const Inspection inspection =
                trial.run().as<Factorisation>().inspect(snapshot, {exactCells, {row, frame}}).value();
            EXPECT_THAT(inspection.working.back(),
                        testing::EndsWith("= " + formatSignificant((*factorsOf(snapshot).activations)(row, frame))))
                << inspection.title;
        }
    }
}

TEST(Hits, TransposesOnlyWithinThePitchRange) {
    const auto semitonesWithin = [](double range) {
        return HitsBench(played(1, {{0.2, drumAt(1200)}}), {drumAt(800)}, {{{"pitch-range", range}}})
            .grains()
            .at(0)
            .semitones;
    };
    EXPECT_EQ(semitonesWithin(0), 0);
    EXPECT_LE(std::abs(semitonesWithin(3)), 3);
    // A fifth is 7 semitones, and the bands there are about 3 wide.
    EXPECT_NEAR(semitonesWithin(12), 7, 2);
}

TEST(Hits, ATrimmedTargetSoundsAsTheWholeDoesThere) {
    HitsBench bench(runOfHiHats(48), similarHiHats());
    const Matrix whole = bench.end().result()->samples;
    bench.editOf("target").trim = Interval{5.14, 7};
    const Matrix part = bench.end().result()->samples;
    // Single precision.
    EXPECT_LT(relativeError(
                  part, whole.tail_rows(whole.n_rows - std::lround(5.14 * usualRateHz)).eval().head_rows(part.n_rows)),
              1e-6);
}

TEST(Hits, NeitherADistantStrokeNorAnUnusedFileChangesTheSound) {
    Sound target = runOfHiHats(32);
    std::vector<Sound> kit = similarHiHats();
    const Matrix before = HitsBench(target, kit).end().result()->samples;
    target.samples += played(target.seconds(), {{0.2, drumAt(60), 20}}).samples;
    kit.insert(kit.begin(), drumAt(60));
    const Matrix after = HitsBench(target, kit).end().result()->samples;
    EXPECT_FALSE(identical(after, before));
    const Index distant = before.n_rows - 2 * Index{usualRateHz};
    // Single precision.
    EXPECT_LT(relativeError(after.tail_rows(distant), before.tail_rows(distant)), 1e-6);
}

TEST(Hits, KeepsEachHitsSideAtTheTargetsRate) {
    const auto onSide = [](const Sound& sound, float left) {
        return Sound{sound.rateHz, arma::join_rows(left * sound.samples, (1 - left) * sound.samples)};
    };
    const Sound target{48000, resample(kickHatAndBoth().samples, usualRateHz, 48000, Context())};
    const SharedSound result = HitsBench(target, {onSide(drumAt(58), 1), onSide(hiHat(1), 0)}).end().result();
    ASSERT_EQ(result->rateHz, 48000);
    ASSERT_EQ(result->channels(), 2);
    const Sound left{48000, result->samples.col(0)};
    const Sound right{48000, result->samples.col(1)};
    // The kick dies within a few periods, so its peak is broad.
    EXPECT_NEAR(peakHertz(left, {0.3, 0.6}), 58, 5);
    EXPECT_EQ(rmsOf(right, {0.3, 0.6}), 0);
    EXPECT_EQ(rmsOf(left, {1, 1.2}), 0);
    EXPECT_GT(rmsOf(right, {1, 1.2}), rmsOf(target, {1, 1.2}) / 2);
}

TEST(Hits, SaysWhyNothingCanBePlayed) {
    EXPECT_THAT([] { std::ignore = HitsBench(kickHatAndBoth(), {silence(1)}).end(); },
                failsWith<Error>("source-", "silent"));
    HitsBench banned(kickHatAndBoth(), {hiHat(1)});
    banned.editOf("source").banned = {{0, 1}};
    EXPECT_THAT([&] { std::ignore = banned.end(); }, failsWith<Error>("source-", "banned"));
    EXPECT_THAT(HitsBench(silence(1), {hiHat(1)}).end().run().remarks(),
                testing::ElementsAre(testing::HasSubstr("no strokes")));
}

} // namespace tessera::test
