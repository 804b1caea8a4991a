#include "core/base/Error.h"
#include "core/io/Results.h"
#include "core/methods/retile/Tiles.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

Sound onePitch() {
    const Sound note = inTurn({tone(330, 0.5, usualRateHz, 5), silence(0.2)});
    return inTurn({note, note, note});
}

} // namespace

TEST(Retile, PianoRollHoldsEachActivationAndAPickOnItFindsItsStart) {
    Trial trial("retile", "nmf2d", {{"target", {onePitch()}}, {"source", {onePitch()}}}, {{{"tiles", 1.0}}});
    const Snapshot end = trial.end();
    const View view = end.view(catalogue().method("retile").viewSettings({}));
    const Matrix& roll = findPanel(view, "activations")->map->raster->values();
    const Cell start{roll.index_max() % roll.n_rows, roll.index_max() / roll.n_rows};
    const Cell next{start.row, start.column + 1};
    EXPECT_LT((*end.state<Factors>().activations)(next.row, next.column),
              0.5 * (*end.state<Factors>().activations)(start.row, start.column));
    EXPECT_GT(roll(next.row, next.column), 0.8 * roll.max());
    EXPECT_EQ(trial.run().as<Factorisation>().inspect(end, {"activations", next}).value().cell, start);
    EXPECT_EQ(trial.run().as<Factorisation>().inspect(end, {exactCells, next}).value().cell, next);
}

TEST(Retile, OnePitchPlaysATuneAboveAndBelowItself) {
    const std::vector<double> semitones{0, 7, -5, 12, -10};
    std::vector<Sound> notes;
    std::ranges::transform(semitones, std::back_inserter(notes),
                           [](double step) { return tone(330 * semitonesToRatio(step), 0.8, usualRateHz, 5); });
    for (const char* preset : {"nmf2d", "nmfd"}) {
        const SharedSound result =
            Trial("retile", preset, {{"target", {inTurn(notes)}}, {"source", {onePitch()}}}).end().result();
        double start = 0;
        for (const double step : semitones) {
            EXPECT_NEAR(hertzToMidi(peakHertz(*result, {start + 0.2, start + 0.6})) - hertzToMidi(330), step, 0.4)
                << preset;
            start += 0.8;
        }
    }
}

TEST(Retile, CostNeverRisesInEitherStageWithoutTheRules) {
    Trial trial("retile", "nmf2d-free", {{"target", {tone(500, 1, usualRateHz, 3)}}, {"source", {onePitch()}}},
                {{{"learn-iterations", 10.0}, {"iterations", 10.0}}});
    for (const Snapshot& snapshot : {trial.at(20), trial.end()}) {
        const std::vector<double> costs = costsByIteration(snapshot);
        EXPECT_EQ(costs.size(), 10);
        EXPECT_TRUE(std::ranges::is_sorted(costs, std::greater())) << snapshot.step().stage;
    }
}

TEST(Retile, SettingOfStageTwoDoesNotLearnTheTilesAgain) {
    std::set<std::string> activities;
    Context context(0, nullptr, [&](const Progress& progress) { activities.insert(progress.activity); });
    Loader loader(catalogue());
    Recipe recipe = exampleRecipe("tiles");
    recipe.settings = recipe.settings.overriddenBy({{{"learn-iterations", 4.0}, {"iterations", 3.0}}});
    std::vector<SharedRun> runs;
    const auto learns = [&](const Settings& change) {
        recipe.settings = recipe.settings.overriddenBy(change);
        activities.clear();
        const SharedRun run = runs.emplace_back(loader.prepare(loader.load(recipe, context), context).run);
        std::ignore = Session(run, 0).at(run->lastPosition(), context).state<Factors>();
        return activities.contains("Iterating") || activities.contains("Tiles");
    };
    EXPECT_TRUE(learns({}));
    EXPECT_FALSE(learns({{{"polyphony", 2.0}, {"pitch-range", 5.0}, {"merge", 0.9}}}));
    EXPECT_TRUE(learns({{{"tiles", 2.0}}}));
}

TEST(Retile, MergesATileWithItsShiftedCopyOnly) {
    const Matrix pattern = arma::pow(randomCells(8, 3, 1), 4);
    Matrix tiles(30, 12);
    tiles.submat(5, 0, arma::size(pattern)) = pattern;
    tiles.submat(5, 4, arma::size(8, 4)) = arma::pow(randomCells(8, 4, 2), 4);
    tiles.submat(12, 9, arma::size(pattern)) = pattern;
    Context context;
    const Matrix merged = retile::mergeNearCopies(tiles, 4, 0.9, context);
    EXPECT_LT(relativeError(merged.head_cols(4), tiles.head_cols(4) / arma::accu(pattern)), 1e-6);
    EXPECT_NEAR(arma::accu(merged.cols(4, 7)), 1, 1e-6);
    EXPECT_EQ(merged.tail_cols(4).max(), 0);
}

TEST(Retile, RefusesASilentSourceAndMoreTranspositionsThanBins) {
    EXPECT_THAT(
        [] {
            Trial("retile", "", {{"target", {noise(1)}}, {"source", {silence(1)}}});
        },
        failsWith<Error>("silent"));
    EXPECT_THAT(
        [] {
            Trial("retile", "", {{"target", {noise(1)}}, {"source", {noise(1)}}}, {{{"pitch-range", 60.0}}});
        },
        failsWith<UsageError>("--pitch-range", "241 transpositions"));
    EXPECT_THAT(
        [] {
            Trial("retile", "", {{"target", {noise(1)}}, {"source", {noise(1)}}}, {{{"lowest", 15000.0}}});
        },
        failsWith<UsageError>("--lowest"));
}

} // namespace tessera::test
