#include "core/base/Error.h"
#include "core/methods/retile/Tiles.h"
#include "core/storage/export/Results.h"
#include "core/storage/project/Project.h"
#include "tests/support/Signals.h"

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
            Trial("retile", preset, {{"target", {inTurn(notes)}}, {"source", {onePitch()}}}, {{{"pitch-range", 12.0}}})
                .end()
                .result();
        double start = 0;
        for (const double step : semitones) {
            EXPECT_NEAR(hertzToMidi(peakHertz(*result, {start + 0.2, start + 0.6})) - hertzToMidi(330), step, 0.4)
                << preset;
            start += 0.8;
        }
    }
}

TEST(Retile, NmfdPresetsTransposeNothingExceptInAProjectOfFormatOne) {
    for (const char* preset : {"nmfd", "nmfd-free"}) {
        Trial trial("retile", preset, {{"target", {tone(392, 1)}}, {"source", {onePitch()}}});
        EXPECT_EQ(trial.end().state<Factors>().activations->n_rows, 4) << preset;
    }
    const std::string saved = R"({"format": "Tessera project", "version": 1, "recipe": {"method": "retile",
        "preset": "nmfd", "inputs": {"target": [{"built-in": "piano"}], "source": [{"built-in": "bees"}]}}})";
    EXPECT_EQ(projectFromJson(saved, "/", catalogue()).recipe.settings.number("pitch-range"), 12);
}

TEST(Retile, EachSoundComesFromWhereItStoodInTheSource) {
    const Sound low = tone(220, 0.7);
    const Sound high = tone(3000, 0.7);
    const Sound source{usualRateHz,
                       arma::join_rows(inTurn({low, silence(0.7)}).samples, inTurn({silence(0.7), high}).samples)};
    const Trial::Sounds sounds{{"target", {inTurn({tone(3300, 0.7), tone(247, 0.7)})}}, {"source", {source}}};
    const Settings narrow{{{"pitch-range", 3.0}, {"learn-range", 3.0}}};
    Trial trial("retile", "nmf2d", sounds, narrow);
    const SharedSound result = trial.end().result();
    ASSERT_EQ(result->channels(), 2);
    const auto leftOverRightDb = [&](Interval seconds) {
        return ratioToDecibels(rmsOf({usualRateHz, result->samples.col(0)}, seconds) /
                               rmsOf({usualRateHz, result->samples.col(1)}, seconds));
    };
    // 20 dB is heard as wholly on one side.
    EXPECT_LT(leftOverRightDb({0.1, 0.5}), -20);
    EXPECT_GT(leftOverRightDb({0.9, 1.3}), 20);
    EXPECT_LT(
        relativeError(trial.run().as<MadeOfParts>().renderParts(trial.end(), {0, 1, 2, 3}).samples, result->samples),
        1e-4);

    const SharedSound centred =
        Trial("retile", "nmf2d", sounds, narrow.overriddenBy({{{"panning", "off"}}})).end().result();
    EXPECT_TRUE(identical(centred->samples.col(0), centred->samples.col(1)));
    EXPECT_LT(relativeError(arma::normalise(arma::mean(result->samples, 1)), arma::normalise(centred->samples.col(0))),
              1e-4);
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
