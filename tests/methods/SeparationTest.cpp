#include "core/methods/decompose/Quality.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

// Separation by a score: groups, onset templates, gates, and the measure of the stems.

namespace tessera::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A dull low voice and a bright high one, which both play A4, at different times.
class Duet : public CommandLine {
protected:
    Duet() {
        const Sound low = inTurn({tone(220, 1, usualRateHz, 3), tone(440, 1, usualRateHz, 3)});
        const Sound high = inTurn({tone(440, 0.5, usualRateHz, 8), tone(587.33, 1.5, usualRateHz, 8)});
        recipe.inputs = {
            {"target", {{writeWav(folder / "mix.wav", {usualRateHz, low.samples + high.samples})}}},
            {"score",
             {{writeText(folder / "duet.csv",
                         "onset,pitch,duration,hand\n0,69,0.5,Right\n0,57,1,left\n0.5,74,1.5,right\n1,69,1,left")}}},
            {"true-stem", {{writeWav(folder / "high.wav", high)}, {writeWav(folder / "low.wav", low)}}}};
        set({{{"iterations", 10.0}}});
    }

    void set(const Settings& settings) { recipe.settings = recipe.settings.overriddenBy(settings); }

    static std::vector<std::string> stemsOf(const Trial& trial) {
        std::vector<std::string> names;
        std::ranges::transform(trial.run().as<MadeOfParts>().parts(), std::back_inserter(names), &Part::name);
        return names;
    }

    /// The first and the last frame at which a part starts open.
    static Range gateOf(Trial& trial, Index part) {
        const arma::uvec open = arma::find(trial.at(0).state<Factors>().activations->row(part));
        return {open.min(), open.max() + 1};
    }

    Recipe recipe = catalogue().method("decompose").recipe("score");
};

} // namespace

TEST(SiSdr, IgnoresGainAndCountsAllElseAsDistortion) {
    const Matrix truth = Vector{1, 0};
    // Double precision all through.
    EXPECT_NEAR(decompose::siSdrDb(Vector{10, 1}, truth), 20, 1e-9);
    EXPECT_NEAR(decompose::siSdrDb(Vector{-2.5, 0.25}, truth), 20, 1e-9);
    EXPECT_EQ(decompose::siSdrDb(Vector{3, 0}, truth), 100);
    EXPECT_EQ(decompose::siSdrDb(Vector{0, 0}, truth), -100);
}

TEST(TwoHands, OnsetTemplatesSeparateThemBetter) {
    Recipe recipe = exampleRecipe("hands");
    const auto with = qualityOfStems(Trial(recipe).end());
    recipe.settings.values["onset-templates"] = "off";
    const auto without = qualityOfStems(Trial(recipe).end());
    // The figures of docs/scores.md, which have one decimal.
    EXPECT_NEAR(with.at(0).siSdrDb, 15.5, 0.1);
    EXPECT_NEAR(with.at(1).siSdrDb, 13.1, 0.1);
    EXPECT_NEAR(without.at(0).siSdrDb, 10.0, 0.1);
    EXPECT_NEAR(without.at(1).siSdrDb, 7.1, 0.1);
}

TEST_F(Duet, EachHandIsAStemThoughTheyShareAPitch) {
    Trial trial(recipe);
    EXPECT_THAT(stemsOf(trial), ElementsAre("left", "Right"));
    EXPECT_THAT(trial.run().as<Editable>().editorAt(0).layout.names,
                ElementsAre("left A3", "left A3 onset", "left A4", "left A4 onset", "Right A4", "Right A4 onset",
                            "Right D5", "Right D5 onset"));
    EXPECT_THAT(trial.run().remarks(), testing::IsEmpty());
    const auto& stems = trial.run().as<MadeOfParts>();
    const Sound left = stems.renderParts(trial.end(), {0});
    const Sound right = stems.renderParts(trial.end(), {1});
    // A bin of the measure is a few hertz.
    EXPECT_NEAR(peakHertz(left, {1.3, 1.9}), 440, 3);
    EXPECT_NEAR(peakHertz(right, {1.3, 1.9}), 587, 3);
    EXPECT_NEAR(peakHertz(right, {0.05, 0.45}), 440, 3);
    // To the rounding of the transform and its inverse.
    EXPECT_LT(relativeError(left.samples + right.samples, trial.end().result()->samples), 1e-5);

    const std::vector<StemQuality> quality = qualityOfStems(trial.end());
    ASSERT_EQ(quality.size(), 2);
    EXPECT_EQ(quality[0].truth, "low.wav");
    // The true stem has lost its small offset by then.
    EXPECT_NEAR(quality[0].siSdrDb, decompose::siSdrDb(left.samples, readBack(folder / "low.wav").samples), 0.05);
    for (const StemQuality& stem : quality) {
        // Stems that gave the shared pitch to one hand would gain about 3 dB.
        EXPECT_GT(stem.siSdrDb, stem.mixSiSdrDb + 8) << stem.stem;
    }
}

TEST_F(Duet, GroupsAreNeverIgnoredOrMissedWithoutAWord) {
    set({{{"stems-by", "pitch"}}});
    const Trial byPitch(recipe);
    EXPECT_THAT(stemsOf(byPitch), ElementsAre("A3", "A4", "D5"));
    EXPECT_THAT(byPitch.run().as<Editable>().partsOfStem(1), ElementsAre(2, 3));
    EXPECT_THAT(byPitch.run().remarks(), ElementsAre(HasSubstr("has 2 groups")));
    set({{{"stems-by", "group"}, {"score-columns", "onset,pitch,duration"}}});
    EXPECT_THAT(Trial(recipe).run().remarks(), ElementsAre(HasSubstr("tells no hands or instruments apart")));
}

TEST_F(Duet, DrumsAreOneGroupBesideTheNotes) {
    using namespace std::string_literals;
    // A kick, and half a second later a crash and an A4.
    recipe.inputs["score"] = {{writeText(
        folder / "band.mid", "MThd\0\0\0\6\0\0\0\1\0\1MTrk\0\0\0\x0e\0\x99\x24\x40\1\x31\x40\0\x90\x45\x40\1\x45\0"s)}};
    EXPECT_THAT(stemsOf(Trial(recipe)), ElementsAre("drums", "notes"));
}

TEST_F(Duet, GatesFollowTheirSettingsAndTheScoreIsDrawnWithoutThem) {
    // A frame is 0.1 s, and a quarter of the window too. The left hand's A3 lasts from 0 to 1 s, and its A4 begins
    // then.
    set({{{"window", 8820.0}, {"hop", 2205.0}, {"gate-tolerance", 0.15}, {"gate-release", 0.3}}});
    Trial trial(recipe);
    EXPECT_EQ(gateOf(trial, 0), (Range{0, 15}));
    EXPECT_EQ(gateOf(trial, 2).begin, 9);
    EXPECT_EQ(gateOf(trial, 3), (Range{8, 13}));
    const Vector onset = trial.at(0).state<Factors>().templates->col(3);
    EXPECT_EQ(onset.min(), onset.max());

    const View view = trial.end().view(catalogue().method("decompose").viewSettings({}));
    const std::vector<Mark>& marks = findPanel(view, "activations")->marks;
    ASSERT_EQ(marks.size(), 4);
    EXPECT_EQ(marks.back().x, (Interval{1, 2}));
    EXPECT_EQ(marks.back().y, (Interval{2.5, 4.5}));
    EXPECT_EQ(findPanel(view, "quality")->labels.at(1).text,
              formatFixed(qualityOfStems(trial.end())[1].siSdrDb, 1) + " dB");
}

TEST_F(Duet, OnsetTemplateTakesTheNoiseOfAnAttack) {
    const Sound struck = inTurn({silence(0.5), noise(0.03), tone(440, 0.5, usualRateHz, 3)});
    recipe.inputs = {{"target", {{writeWav(folder / "struck.wav", struck)}}},
                     {"score", {{writeText(folder / "one.txt", "0.5 69 0.53")}}}};
    const double with = Trial(recipe).end().measures().at(rawCost);
    set({{{"onset-templates", "off"}}});
    // A comb is zero between its harmonics, where the cost of the noise is then as high as floats allow.
    EXPECT_LT(with, Trial(recipe).end().measures().at(rawCost) / 5);
}

TEST_F(Duet, TrueStemsTakeTheTargetsTrimAndMustSound) {
    recipe.setEdit({"target"}, {.trim = Interval{1, 2}});
    writeText(folder / "duet.csv", "onset,pitch,duration,hand\n0,74,1,right\n0,69,1,left");
    Trial trimmed(recipe);
    EXPECT_THAT(trimmed.run().remarks(), testing::IsEmpty());
    // Against the first second, which has other notes, it would be far below zero.
    EXPECT_GT(qualityOfStems(trimmed.end()).at(0).siSdrDb, 8);
    recipe.inputs["true-stem"] = {{writeWav(folder / "short.wav", tone(440, 1.5))}};
    EXPECT_THAT(Trial(recipe).run().remarks(), ElementsAre(HasSubstr("lasts 500 ms")));
    recipe.inputs["true-stem"] = {{writeWav(folder / "early.wav", tone(440, 0.5))}};
    EXPECT_THAT([&] { Trial{recipe}; }, failsWith<Error>("early.wav", "silent"));
}

TEST_F(Duet, CommandWritesTheGroupsAndReportsTheirQuality) {
    ASSERT_EQ(run({"decompose", "--preset", "score", "-L", "5", "--target", "mix.wav", "--score", "duet.csv",
                   "--true-stem", "high.wav", "--true-stem", "low.wav", "--stems", "stems", "--report", "report.json"}),
              0)
        << errors;
    const Json stem = Json::parse(contentOf("report.json")).at("stems").at(1);
    EXPECT_EQ(stem.at("true-stem"), "high.wav");
    EXPECT_THAT(out, HasSubstr("\nRight: SI-SDR " + formatFixed(stem.at("si-sdr").get<double>(), 1) + " dB against"));
    // The file has 24 bits, and the true stem has lost its small offset.
    EXPECT_NEAR(stem.at("si-sdr").get<double>(),
                decompose::siSdrDb(readBack("stems/02-Right.wav").samples, readBack("high.wav").samples), 0.05);
}

} // namespace tessera::test
