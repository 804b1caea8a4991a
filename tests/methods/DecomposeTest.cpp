#include "core/base/Error.h"
#include "core/demo/Drums.h"
#include "core/demo/Pieces.h"
#include "core/methods/decompose/Templates.h"
#include "core/nmf/Constraints.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

/// The worst of the three drums' signal-to-distortion ratios, in dB.
double worstDrum(const Recipe& recipe) {
    Trial trial(recipe);
    double worst = 100;
    for (Index drum = 0; drum < 3; ++drum) {
        const Matrix truth = demo::playDrums(demo::drumScore(), 4.5, drum).samples;
        worst = std::min(worst, -ratioToDecibels(relativeError(
                                    trial.run().as<MadeOfParts>().renderParts(trial.end(), {drum}).samples, truth)));
    }
    return worst;
}

} // namespace

TEST(Decompose, SeparatesTheDrumLoopFromOurKitAScoreOrFoldersOfHits) {
    Recipe recipe = exampleRecipe("drums");
    EXPECT_GT(worstDrum(recipe), 8);
    const Folder folder;
    for (Index drum = 0; drum < 3; ++drum) {
        writeWav(folder / join("drum ", drum) / "low.wav", demo::drumHit(drum, -0.6));
        writeWav(folder / join("drum ", drum) / "high.wav", demo::drumHit(drum, 0.6));
        recipe.inputs["template"].push_back({folder / join("drum ", drum)});
    }
    EXPECT_GT(worstDrum(recipe), 8);
    EXPECT_EQ(Trial(recipe).run().as<MadeOfParts>().parts().back().name, "drum 2");
    recipe.inputs["score"] = {{.builtIn = "drums-score"}};
    EXPECT_GT(worstDrum(recipe), 8);
    recipe.inputs["template"].pop_back();
    EXPECT_THAT([&] { Trial{recipe}; }, failsWith<Error>("3 parts", "templates for 2"));
}

TEST(Decompose, FindsEveryEntryOfTheLoopsWithTemplatesThatKeepTheirBits) {
    Trial trial(exampleRecipe("loops"));
    const Matrix activations = *trial.end().state<Factors>().activations;
    for (Index loop = 0; loop < 3; ++loop) {
        for (Index slot = 0; slot < 8; ++slot) {
            const auto frame = static_cast<Index>(static_cast<double>(slot) * 2 * usualRateHz / 2048);
            const float strength =
                arma::accu(activations.row(loop).cols(frame, frame + 1)) / activations.row(loop).max();
            EXPECT_EQ(strength > 0.3, demo::loopSlots.at(loop)[slot] == 'x') << loop << " in slot " << slot;
        }
    }
    EXPECT_TRUE(identical(*trial.end().state<Factors>().templates, *trial.at(0).state<Factors>().templates));
}

TEST(Decompose, ScoreGatesTheNotesAndAFixedHKeepsItsBits) {
    Recipe recipe = exampleRecipe("notes");
    recipe.settings = recipe.settings.overriddenBy({{{"fix", "activations"}, {"sparsity", 1.0}, {"polyphony", 1.0}}});
    Trial trial(recipe);
    EXPECT_EQ(trial.run().as<MadeOfParts>().parts().at(1).name, "E4");
    const Matrix start = *trial.at(0).state<Factors>().activations;
    // The first C sounds from 0.25 to 0.85 s, and a frame is 23.2 ms.
    EXPECT_TRUE(
        identical(arma::conv_to<Matrix>::from(arma::find(start.row(0).head(60))), arma::regspace<Vector>(10, 37)));
    EXPECT_TRUE(identical(*trial.end().state<Factors>().activations, start));
    EXPECT_NEAR(peakHertz(trial.run().as<MadeOfParts>().renderParts(trial.end(), {2}), {4.1, 4.9}), 392, 3);
}

TEST(Decompose, StemsKeepTheInputsRateAndChannelsAndSumToItUnderEitherMask) {
    Sound stereo{48000, arma::join_rows(tone(300, 0.53, 48000).samples, noise(0.53, 1, 48000).samples)};
    stereo.samples.each_row() -= arma::mean(stereo.samples, 0);
    for (const char* mask : {"soft", "binary"}) {
        Trial trial("decompose", "nmf", {{"target", {stereo}}},
                    {{{"components", 2.0}, {"mask", mask}, {"alpha", 1.3}, {"hop", 1024.0}}});
        const Sound first = trial.run().as<MadeOfParts>().renderParts(trial.end(), {0});
        EXPECT_EQ(first.rateHz, 48000);
        EXPECT_LT(relativeError(first.samples + trial.run().as<MadeOfParts>().renderParts(trial.end(), {1}).samples,
                                stereo.samples),
                  1e-5)
            << mask;
    }
}

TEST(Decompose, DiagonalNmfAppliesItsRulesOnAGridWithWLearnedOrFixed) {
    for (const auto& [fix, symbols] : {std::pair("none", "RPCWHWHRPCWH"), std::pair("templates", "RPCHHRPCH")}) {
        Trial trial("decompose", "nmf",
                    {{"target", {tone(300, 0.5)}}, {"template", {inTurn({tone(300, 0.2), noise(0.2)})}}},
                    {{{"start-templates", "frames"},
                      {"fix", fix},
                      {"iterations", 3.0},
                      {"rules-every", 2.0},
                      {"repetition", 3.0},
                      {"repetition-rows", 1.0},
                      {"polyphony", 2.0},
                      {"continuity", 3.0}}});
        std::string found;
        for (const Step& step : trial.run().steps()) {
            found += step.caption.symbol;
        }
        EXPECT_EQ(found, std::string("Start") + symbols);
        EXPECT_EQ(trial.end().state<Factors>().activations->n_rows, 18);
    }
    Context context;
    EXPECT_TRUE(identical(
        constrain({{1, 0}, {0, 2}, {0, 0}, {1, 0}}, {.repetitionFrames = 1, .keep = 0, .repetitionRows = 1}, context),
        {{0, 0}, {0, 2}, {0, 0}, {1, 0}}));
}

TEST(Decompose, NemaAndCombOnHandWorkedValues) {
    EXPECT_TRUE(identical(decompose::nema({{0, 4, 0, 1, 8}}, 0.5), {{0, 4, 2, 1.5, 8}}));
    const Vector comb = decompose::harmonicComb(69, Framing({10000, 1, 1000, 500}));
    // 440 Hz ± 0.75 semitones is 421 to 459 Hz, and a bin is 10 Hz.
    EXPECT_TRUE(identical(comb.rows(42, 46), Vector{0, 1, 1, 1, 0}));
    EXPECT_EQ(comb[88], 0.5);
}

} // namespace tessera::test
