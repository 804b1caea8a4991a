#include "tests/support/Signals.h"

// Frames over a shortlist, which is how the studio preset of format 1 plays.

namespace tessera::test {
namespace {

Settings asInFormatOne(const Settings& changes = {}) {
    return catalogue().method("mosaic").formatOneSettings("studio").overriddenBy(changes);
}

} // namespace

TEST(ListedFrames, TakesTheRightNoteFromAnotherOctaveUnlessPitchClassesCountForNothing) {
    const auto heardHertz = [](double pitchClasses) {
        // The source has the C two octaves up, which shares no partial with the target's, and a G that shares one.
        Trial trial(
            "mosaic", "studio",
            {{"target", {tone(262, 1, usualRateHz, 3)}}, {"source", {tone(1048, 3), tone(393, 3, usualRateHz, 2)}}},
            asInFormatOne({{{"pitch-range", 0.0}, {"pitch-classes", pitchClasses}}}));
        return peakHertz(*trial.end().result(), {0.2, 0.8});
    };
    EXPECT_NEAR(heardHertz(1.25), 1048, 8);
    EXPECT_NEAR(heardHertz(0), 393, 8);
}

TEST(ListedFrames, ShortlistOfAnEarlierRunIsReusedOnlyWhereItGivesTheSameResult) {
    Recipe first = exampleRecipe("studio");
    first.settings = first.settings.overriddenBy(asInFormatOne({{{"pitch-range", 0.0}, {"rate", 8000.0}}}));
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

TEST(ListedFrames, BalanceMovesOnlyWhatIsOnAutoAndALongSourceIsTransposedLess) {
    const auto resolved = [](const Settings& settings, double sourceSeconds) {
        return Trial("mosaic", "studio",
                     {{"target", {noise(0.2, 1, 1000)}}, {"source", {noise(sourceSeconds, 2, 1000)}}},
                     asInFormatOne(settings))
            .run()
            .settings();
    };
    EXPECT_LT(resolved({{{"balance", 0.0}}}, 1).number("polyphony"),
              resolved({{{"balance", 1.0}}}, 1).number("polyphony"));
    EXPECT_EQ(resolved({{{"balance", 1.0}, {"polyphony", 7.0}}}, 1).number("polyphony"), 7);
    EXPECT_EQ(resolved({}, 30).number("pitch-range"), 6);
    EXPECT_EQ(resolved({}, 400).number("pitch-range"), 0);
}

TEST(ListedFrames, CaptionGivesTheNumbersBehindAutomaticSettings) {
    Recipe recipe = exampleRecipe("studio");
    recipe.settings = recipe.settings.overriddenBy(asInFormatOne({{{"balance", 1.0}, {"pitch-range", 0.0}}}));
    EXPECT_THAT(catalogue().method("mosaic").describeSettings(recipe, Trial(recipe).run().settings()),
                testing::HasSubstr("r = 3, p = 10, c = 3, L = 30"));
}

} // namespace tessera::test
