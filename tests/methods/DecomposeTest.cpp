#include "core/base/Error.h"
#include "core/demo/Drums.h"
#include "core/demo/Pieces.h"
#include "core/methods/decompose/Templates.h"
#include "core/nmf/Constraints.h"
#include "core/storage/project/Project.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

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

Recipe withScore(const std::string& example, const std::filesystem::path& score, const Settings& settings = {}) {
    Recipe recipe = exampleRecipe(example);
    recipe.inputs["score"] = {{score}};
    recipe.settings = recipe.settings.overriddenBy(settings);
    return recipe;
}

std::vector<std::string> partNamesOf(const Trial& trial) {
    std::vector<std::string> names;
    std::ranges::transform(trial.run().as<MadeOfParts>().parts(), std::back_inserter(names), &Part::name);
    return names;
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

TEST(Decompose, DrumsAndNotesOfOneScoreAreAllPartsUnlessOneKindIsChosen) {
    using namespace std::string_literals;
    using testing::ElementsAre;
    const Folder folder;
    // A kick, and half a second later a crash and an A4.
    const auto band = writeText(
        folder / "band.mid", "MThd\0\0\0\6\0\0\0\1\0\1MTrk\0\0\0\x0e\0\x99\x24\x40\1\x31\x40\0\x90\x45\x40\1\x45\0"s);
    for (const char* example : {"drums", "notes"}) {
        Trial trial(withScore(example, band));
        EXPECT_THAT(partNamesOf(trial), ElementsAre("kick", "snare", "hi-hat", "crash", "A4"));
        const auto start = trial.at(0).state<Factors>();
        EXPECT_EQ(start.activations->submat(3, 0, 4, 15).max(), 0);
        EXPECT_GT(arma::min(arma::max(start.activations->tail_rows(2), 1)), 0);
    }
    const Trial notesAlone(withScore("notes", band, {{{"score-parts", "notes"}}}));
    EXPECT_THAT(partNamesOf(notesAlone), ElementsAre("A4"));
    EXPECT_THAT(notesAlone.run().remarks(), ElementsAre(testing::HasSubstr("2 drum hits")));
}

TEST(Decompose, NotesOutsideTheRecordingOrUnderHearingAreCountedOrRefused) {
    const Folder folder;
    const auto trialOf = [&](const std::string& rows) {
        return Trial(withScore("notes", writeText(folder / "tune.txt", "onset pitch duration\n" + rows)));
    };
    EXPECT_THAT(trialOf("1 60 1\n2 3 1\n9 60 1\n10 60 1").run().remarks(),
                testing::ElementsAre(testing::HasSubstr("2 of its 4 notes after"),
                                     testing::HasSubstr("1 of its 4 notes under")));
    EXPECT_THAT([&] { trialOf("9 60 1"); }, failsWith<Error>("tune.txt", "after the target's end"));
    EXPECT_THAT([&] { trialOf("1 3 1"); }, failsWith<Error>("tune.txt", "under 20 Hz"));
}

TEST(Decompose, ScoreInSamplesTakesTheTargetsRateAndSaysSo) {
    const Folder folder;
    Trial counted(withScore("notes", writeText(folder / "a.csv", "start_sample,end_sample,note\n22050,44100,60")));
    Trial timed(withScore("notes", writeText(folder / "b.csv", "1,60,1")));
    EXPECT_TRUE(identical(*counted.at(0).state<Factors>().activations, *timed.at(0).state<Factors>().activations));
    EXPECT_THAT(counted.run().remarks(), testing::ElementsAre(testing::HasSubstr("22050 Hz")));
}

TEST(Decompose, EachDrumDiesAwayByItsOwnDecay) {
    const Folder folder;
    Trial trial(withScore("drums", writeText(folder / "beat.txt", "0 kick\n0 snare\n0 hi-hat"),
                          {{{"decay", 0.75}, {"kick-decay", 0.5}, {"hi-hat-decay", 0.25}}}));
    const auto start = trial.at(0).state<Factors>();
    const Vector decays{0.5, 0.75, 0.25};
    // Templates have a floor of a millionth of their peak in each of their 1025 bins.
    EXPECT_LT(relativeError(start.activations->col(1) / start.activations->col(0), decays), 1e-6);
    const Matrix sums = arma::reshape(arma::sum(*start.templates, 0), 8, 3).t();
    EXPECT_LT(relativeError(sums.col(1) / sums.col(0), decays), 1e-3);
}

TEST(Decompose, AutomaticWindowKeepsItsDurationAndThatOfFormatOneItsSamples) {
    const auto binsAt = [](int rateHz, const Settings& settings) {
        return Trial("decompose", "notes", {{"target", {tone(440, 0.05, rateHz)}}}, settings)
            .at(0)
            .state<Factors>()
            .templates->n_rows;
    };
    for (const auto& [rateHz, bins] :
         {std::pair(8000, 1025), {22050, 2049}, {48000, 2049}, {88200, 4097}, {192000, 8193}}) {
        EXPECT_EQ(binsAt(rateHz, {}), bins) << rateHz;
    }
    const std::string saved = R"({"format": "Tessera project", "version": 1, "recipe": {"method": "decompose",
        "preset": "notes", "inputs": {"target": [{"built-in": "notes"}]}}})";
    EXPECT_EQ(binsAt(192000, projectFromJson(saved, "/", catalogue()).recipe.settings), 2049);
}

TEST(Decompose, WhatRepeatsIsTheSameDiagonalAgain) {
    const Matrix activations = *Trial(exampleRecipe("repeats")).end().state<Factors>().activations;
    const arma::urowvec strongest = arma::index_max(activations, 0);
    // The track's second and third slots, frames 43 to 129, come back 8 s or 172 frames later.
    Index again = 0;
    Index rising = 0;
    for (Index frame = 43; frame < 129; ++frame) {
        again += strongest[frame + 172] + 1 - strongest[frame] <= 2 ? 1 : 0;
        rising += strongest[frame + 1] == strongest[frame] + 1 ? 1 : 0;
    }
    // By chance 5 and 2 of the 86 frames would pass. The diagonals break where one pattern gives way to the next.
    EXPECT_GT(again, 64);
    EXPECT_GT(rising, 64);
}

TEST(Decompose, FactorsStayInRangeHoweverOftenContinuityMultipliesH) {
    Trial trial("decompose", "repeats", {{"target", {noise(1)}}}, {{{"iterations", 100.0}}});
    // Left alone, W would shrink by 11 in each iteration, and pass 1e-30 in the first third of the run.
    EXPECT_GT(trial.end().state<Factors>().templates->max(), 1e-8);
    EXPECT_LT(trial.end().state<Factors>().activations->max(), 1e14);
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

TEST(Decompose, OffersTheToolboxsCrossEvenKernelOrderAndRanking) {
    Context context;
    EXPECT_TRUE(identical(constrain({{1, 0}, {0, 2}, {0, 1}, {3, 1}},
                                    {.repetitionFrames = 1, .keep = 0, .repetitionRows = 1, .repetitionIsCross = true},
                                    context),
                          {{1, 0}, {0, 2}, {0, 0}, {3, 0}}));
    EXPECT_TRUE(
        identical(constrain(arma::diagmat(Vector{1, 2, 4}), {.continuityFrames = 1, .continuityIsEven = true}, context),
                  arma::diagmat(Vector{1, 3, 6})));
    // Both templates have unit sum, so the tone's has far more energy than the noise's.
    Trial trial("decompose", "nmf", {{"target", {noise(0.2)}}, {"template", {noise(0.2, 2), tone(440, 0.2)}}},
                {{{"start-activations", "uniform"},
                  {"iterations", 1.0},
                  {"polyphony", 1.0},
                  {"rank-by", "energy"},
                  {"update-first", "activations"}}});
    EXPECT_EQ(trial.run().steps().at(2).caption.symbol + trial.run().steps().at(3).caption.symbol, "HW");
    EXPECT_EQ(trial.at(1).state<Factors>().activations->row(0).max(), 0);
    EXPECT_GT(trial.at(1).state<Factors>().activations->row(1).min(), 0);
}

TEST(Decompose, NemaAndCombOnHandWorkedValues) {
    EXPECT_TRUE(identical(decompose::nema({{0, 4, 0, 1, 8}}, 0.5), {{0, 4, 2, 1.5, 8}}));
    const Vector comb = decompose::harmonicComb(69, Framing({10000, 1, 1000, 500}));
    // 440 Hz ± 0.75 semitones is 421 to 459 Hz, and a bin is 10 Hz.
    EXPECT_TRUE(identical(comb.rows(42, 46), Vector{0, 1, 1, 1, 0}));
    EXPECT_EQ(comb[88], 0.5);
}

} // namespace tessera::test
