#include "core/base/Error.h"
#include "core/nmf/Constraints.h"
#include "core/nmf/Divergence.h"
#include "core/storage/export/Results.h"
#include "tests/support/Signals.h"

namespace tessera::test {
namespace {

Trial::Sounds lowThenHigh() {
    const Sound low = tone(300, 1, usualRateHz, 4);
    const Sound high = tone(710, 1, usualRateHz, 4);
    return {{"target", {inTurn({low, high})}}, {"source", {high, noise(0.5), low}}};
}

std::string symbolsOf(const Steps& steps) {
    std::string symbols;
    for (Index position = 1; position < steps.size(); ++position) {
        symbols += steps[position].caption.symbol;
    }
    return symbols;
}

} // namespace

TEST(Mosaic, PaperMakesLMinusOneUpdatesWithAFallingFactor) {
    Trial trial("mosaic", "paper", lowThenHigh(), {{{"iterations", 4.0}}});
    EXPECT_EQ(symbolsOf(trial.run().steps()), "RPCHRPCHRPCH");
    for (const Index iteration : {1, 2, 3}) {
        const Index position = 4 * (iteration - 1);
        const Matrix factors =
            *factorsOf(trial.at(position + 1)).activations / (*factorsOf(trial.at(position)).activations + 1e-30F);
        EXPECT_FLOAT_EQ(factors.elem(arma::find(*factorsOf(trial.at(position)).activations > 1e-9F)).min(),
                        1 - static_cast<float>(iteration + 1) / 4);
    }
}

TEST(Mosaic, ToolboxAppliesTheRulesEveryFifthUpdateToUnitTemplates) {
    Trial trial("mosaic", "toolbox", lowThenHigh(), {{{"iterations", 7.0}}});
    EXPECT_EQ(symbolsOf(trial.run().steps()), "RPCHHHHHRPCHH");
    EXPECT_NEAR(arma::accu(factorsOf(trial.end()).templates->col(5)), 1, 1e-5);
    EXPECT_EQ(costsByIteration(trial.end()).size(), 7);
}

TEST(Mosaic, CostNeverRisesUnderTheBasicUpdate) {
    Trial trial("mosaic", "basic", lowThenHigh(), {{{"iterations", 40.0}}});
    const std::vector<double> costs = costsByIteration(trial.end());
    ASSERT_EQ(costs.size(), 40);
    EXPECT_TRUE(std::ranges::is_sorted(costs, std::greater()));
    EXPECT_LT(costs.back(), 0.05);
}

TEST(Mosaic, PlaysTheTargetsPitchesAtItsLevel) {
    const Trial::Sounds sounds = lowThenHigh();
    const SharedSound mosaic = Trial("mosaic", "paper", sounds).end().result();
    EXPECT_NEAR(peakHertz(*mosaic, {0.2, 0.8}), 300, 12);
    EXPECT_NEAR(peakHertz(*mosaic, {1.2, 1.8}), 710, 12);
    const double targetRms = rootMeanSquare(sounds.at("target").front().samples);
    EXPECT_TRUE(std::abs(rootMeanSquare(mosaic->samples) / targetRms - 1) < 1e-3 ||
                std::abs(peakOf(mosaic->samples) - 0.891) < 1e-3);
}

TEST(Mosaic, IsDeafToTheTargetsPhase) {
    Trial::Sounds inverted = lowThenHigh();
    inverted.at("target").front().samples *= -1;
    EXPECT_TRUE(identical(Trial("mosaic", "paper", inverted).end().result()->samples,
                          Trial("mosaic", "paper", lowThenHigh()).end().result()->samples));
}

TEST(Mosaic, PitchRangeSuppliesNotesThatTheSourceLacks) {
    const Trial::Sounds sounds{{"target", {tone(440 * semitonesToRatio(3), 1)}}, {"source", {tone(440, 1)}}};
    EXPECT_NEAR(peakHertz(*Trial("mosaic", "paper", sounds).end().result(), {0.2, 0.8}), 440, 40);
    for (const char* way : {"resample", "stretch"}) {
        EXPECT_NEAR(
            peakHertz(*Trial("mosaic", "paper", sounds, {{{"pitch-range", 3.0}, {"pitch-shift", way}}}).end().result(),
                      {0.2, 0.8}),
            523.3, 12)
            << way;
    }
}

TEST(Mosaic, AnotherSeedGivesAnotherStart) {
    Trial first("mosaic", "paper", lowThenHigh());
    Trial second("mosaic", "paper", lowThenHigh(), {{{"seed", 2.0}}});
    const Matrix start = *factorsOf(first.at(0)).activations;
    EXPECT_FALSE(identical(start, *factorsOf(second.at(0)).activations));
    EXPECT_TRUE(start.min() > 0 && start.max() <= 1);
    EXPECT_NEAR(sumOf(start) / static_cast<double>(start.n_elem), 0.5, 0.03);
}

TEST(Mosaic, RefusesASilentSourceAndAJobTooLargeForMemory) {
    EXPECT_THAT(
        [] {
            Trial("mosaic", "paper", {{"target", {noise(1)}}, {"source", {silence(1)}}});
        },
        failsWith<Error>("source1", "silent"));
    EXPECT_THAT(
        [] {
            Trial("mosaic", "paper", {{"target", {noise(60)}}, {"source", {noise(60)}}}, {{{"hop", 1.0}}});
        },
        failsWith<Error>("memory", "--hop"));
}

TEST(Mosaic, PreviewOfALoopSoundsLikeThatPartOfTheWholeUnderEitherSolver) {
    for (const char* example : {"demo", "studio"}) {
        Trial trial(exampleRecipe(example));
        const Snapshot end = trial.end();
        const Sound preview = *trial.run().as<Audible>().preview(end.position(), {6.6, 7.4}, end.context());
        EXPECT_EQ(preview.length(), end.result()->length());
        EXPECT_EQ(rmsOf(preview, {0, 4}), 0);
        EXPECT_NEAR(peakHertz(preview, {6.7, 7.3}), peakHertz(*end.result(), {6.7, 7.3}), 8) << example;
        EXPECT_NEAR(ratioToDecibels(rmsOf(preview, {6.6, 7.4}) / rmsOf(*end.result(), {6.6, 7.4})), 0, 3) << example;
    }
}

TEST(Mosaic, RulesTradeFitForLongSparseDiagonals) {
    const auto recipes = catalogue().method("mosaic").contrasted(exampleRecipe("demo"));
    const Measures basic = Trial(recipes.first).end().measures();
    const Measures extended = Trial(recipes.second).end().measures();
    EXPECT_LT(basic.at(matchedCost), extended.at(matchedCost));
    EXPECT_GT(extended.at("diagonal frames"), 2 * basic.at("diagonal frames"));
    EXPECT_LT(extended.at("polyphony"), basic.at("polyphony"));
}

TEST(Mosaic, InspectorsArithmeticEndsInTheCellsValueAtEveryStepOfTheToy) {
    Trial trial(exampleRecipe("toy"));
    ASSERT_EQ(arma::size(*factorsOf(trial.end()).activations), arma::size(8, 10));
    for (Index position = 0; position <= trial.run().lastPosition(); ++position) {
        const Matrix activations = *factorsOf(trial.at(position)).activations;
        for (Index index = 0; index < activations.n_elem; ++index) {
            const Inspection inspection = trial.run()
                                              .as<Factorisation>()
                                              .inspect(trial.at(position), {"activations", {index % 8, index / 8}})
                                              .value();
            ASSERT_THAT(inspection.working.back(), testing::EndsWith("= " + formatSignificant(activations[index])))
                << position;
        }
    }
}

} // namespace tessera::test
