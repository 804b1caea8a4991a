#include "tests/app/CommandLine.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {

TEST(Studio, HasTheTargetsRateAndLeavesEachSoundWhereItStood) {
    const Matrix low = tone(300, 1, 48000, 3).samples;
    const Matrix high = tone(1100, 1, 48000, 3).samples;
    const SharedSound result =
        Trial("mosaic", "studio",
              {{"target", {{48000, arma::join_cols(low, high)}}},
               {"source", {{48000, arma::join_rows(low, 0 * low)}, {48000, arma::join_rows(0 * high, high)}}}})
            .end()
            .result();
    EXPECT_EQ(result->rateHz, 48000);
    const Matrix first = result->samples.rows(5000, 40000);
    const Matrix second = result->samples.rows(56000, 90000);
    EXPECT_GT(rootMeanSquare(first.col(0)), 10 * rootMeanSquare(first.col(1)));
    EXPECT_GT(rootMeanSquare(second.col(1)), 10 * rootMeanSquare(second.col(0)));
}

TEST(Studio, FollowsDynamicsKeepsAttacksAndTransposesByDefault) {
    Sound soft = tone(392, 0.5, usualRateHz, 3);
    soft.samples /= 10;
    const Sound target = inTurn({silence(0.5), tone(392, 0.5, usualRateHz, 3), soft});
    const SharedSound result =
        Trial("mosaic", "studio", {{"target", {target}}, {"source", {tone(330, 2, usualRateHz, 6)}}}).end().result();
    EXPECT_NEAR(peakHertz(*result, {0.6, 0.9}), 392, 8);
    EXPECT_NEAR(ratioToDecibels(rmsOf(*result, {0.6, 0.9}) / rmsOf(*result, {1.1, 1.4})), 20, 1.5);
    EXPECT_LT(rmsOf(*result, {0.4, 0.475}), 0.02 * rmsOf(*result, {0.51, 0.55}));
}

TEST(Studio, TakesTheRightNoteFromAnotherOctaveUnlessPitchClassesCountForNothing) {
    const auto heardHertz = [](double pitchClasses) {
        // The source has the C two octaves up, which shares no partial with the target's, and a G that shares one.
        Trial trial(
            "mosaic", "studio",
            {{"target", {tone(262, 1, usualRateHz, 3)}}, {"source", {tone(1048, 3), tone(393, 3, usualRateHz, 2)}}},
            {{{"pitch-range", 0.0}, {"pitch-classes", pitchClasses}}});
        return peakHertz(*trial.end().result(), {0.2, 0.8});
    };
    EXPECT_NEAR(heardHertz(1.25), 1048, 8);
    EXPECT_NEAR(heardHertz(0), 393, 8);
}

TEST(Studio, ShortlistOfAnEarlierRunIsReusedOnlyWhereItGivesTheSameResult) {
    Recipe first = exampleRecipe("studio");
    first.settings = first.settings.overriddenBy({{{"pitch-range", 0.0}, {"rate", 8000.0}}});
    std::vector<Recipe> changed{first};
    for (const auto& [key, value] : std::map<std::string, double>{
             {"polyphony", 5}, {"continuity", 2}, {"shortlist", 20}, {"pitch-classes", 3}, {"match-below", 900}}) {
        changed.emplace_back(first).settings.values[key] = value;
    }
    changed.emplace_back(first).setEdit({"source"}, {.banned = {{15, 30}}});
    changed.emplace_back(first).setEdit({"source"}, {.favoured = {{15, 30}}});
    changed.emplace_back(first).setEdit({"target"}, {.trim = Interval{2, 9}});

    Context context;
    Loader loader(catalogue());
    std::vector<SharedRun> stillAlive;
    for (const Recipe& recipe : changed) {
        const SharedRun& run = stillAlive.emplace_back(loader.prepare(loader.load(recipe, context), context).run);
        EXPECT_TRUE(identical(Session(run, 0).at(run->lastPosition(), context).result()->samples,
                              Trial(recipe).end().result()->samples))
            << "recipe " << stillAlive.size();
    }
}

TEST(Studio, NeverLiftsHissToFullLevel) {
    // The source's sound lies above what is matched, so only its hiss is anything like the target.
    Sound hiss = noise(2);
    hiss.samples *= static_cast<float>(decibelsToRatio(-60));
    Trial trial("mosaic", "studio", {{"target", {noise(1, 2)}}, {"source", {tone(8000, 1), hiss}}},
                {{{"pitch-range", 0.0}}});
    EXPECT_LT(rootMeanSquare(trial.run().as<MadeOfParts>().renderParts(trial.end(), {1}).samples), 0.005);
}

TEST(Studio, BalanceMovesOnlyWhatIsOnAutoAndALongSourceIsTransposedLess) {
    const auto resolved = [](const Settings& settings, double sourceSeconds) {
        return Trial("mosaic", "studio",
                     {{"target", {noise(0.2, 1, 1000)}}, {"source", {noise(sourceSeconds, 2, 1000)}}}, settings)
            .run()
            .settings();
    };
    EXPECT_LT(resolved({{{"balance", 0.0}}}, 1).number("polyphony"),
              resolved({{{"balance", 1.0}}}, 1).number("polyphony"));
    EXPECT_EQ(resolved({{{"balance", 1.0}, {"polyphony", 7.0}}}, 1).number("polyphony"), 7);
    EXPECT_EQ(resolved({}, 30).number("pitch-range"), 6);
    EXPECT_EQ(resolved({}, 400).number("pitch-range"), 0);
}

TEST(Studio, CaptionGivesTheNumbersBehindAutomaticSettings) {
    Recipe recipe = exampleRecipe("studio");
    recipe.settings = recipe.settings.overriddenBy({{{"balance", 1.0}, {"pitch-range", 0.0}}});
    EXPECT_THAT(catalogue().method("mosaic").describeSettings(recipe, Trial(recipe).run().settings()),
                testing::HasSubstr("r = 3, p = 10, c = 3, L = 30"));
}

TEST(Studio, BannedStretchNeverSoundsAndAFavouredOneSoundsMoreUnderEitherSolver) {
    for (const char* example : {"studio", "demo"}) {
        Recipe recipe = exampleRecipe(example);
        recipe.settings.values["pitch-range"] = 1.0;
        const auto secondsFromTheStretch = [&](const Edit& edit) {
            recipe.setEdit({"source"}, edit);
            Trial trial(recipe);
            double seconds = 0;
            for (const ListedGrain& grain : trial.run().as<MadeOfGrains>().grains(trial.end())) {
                seconds += grain.sourceSeconds > 15 && grain.sourceSeconds < 20 ? grain.seconds : 0;
            }
            return seconds;
        };
        const double plain = secondsFromTheStretch({.trim = Interval{5, 40}});
        EXPECT_GT(plain, 1);
        EXPECT_EQ(secondsFromTheStretch({.trim = Interval{5, 40}, .banned = {{15, 20}}}), 0) << example;
        EXPECT_GT(secondsFromTheStretch({.trim = Interval{5, 40}, .favoured = {{15, 20}}}), 1.2 * plain) << example;
    }
}

TEST_F(CommandLine, StudioWritesStemsGrainsAndItsRecipeInTheWav) {
    writeWav(folder / "=2+\"a\",b.wav", tone(300, 1, usualRateHz, 3));
    writeWav(folder / "high.wav", tone(500, 1, usualRateHz, 3));
    ASSERT_EQ(run({"mosaic", "--preset", "studio", "--pitch-range", "0", "--target", "target.wav", "--source",
                   "=2+\"a\",b.wav", "high.wav", "-o", "out.wav", "--stems", "stems", "--grains", "grains.csv"}),
              0)
        << errors;
    EXPECT_LT(relativeError(readBack("stems/01-=2+\"a\",b.wav").samples + readBack("stems/02-high.wav").samples,
                            readBack("out.wav").samples),
              1e-4);
    EXPECT_THAT(contentOf("grains.csv"),
                testing::StartsWith("target_start,duration,file,source_start,semitones,gain\r\n0.0000,"));
    EXPECT_THAT(contentOf("grains.csv"), testing::HasSubstr(",\"./=2+\"\"a\"\",b.wav\","));

    const std::string wav = contentOf("out.wav");
    writeText(folder / "found.tessera", &wav.at(wav.find("ICMT") + 8));
    ASSERT_EQ(run({"render", "found.tessera", "-o", "again.wav"}), 0) << errors;
    EXPECT_TRUE(identical(readBack("again.wav").samples, readBack("out.wav").samples));
}

} // namespace tessera::test
