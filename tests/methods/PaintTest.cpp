#include "core/methods/mosaic/SourceCanvas.h"
#include "core/storage/project/Project.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include <numbers>

namespace tessera::test {
namespace {

struct PaintedKind {
    std::string name;
    std::string preset;
    Settings settings;
};

/// The target is a steady 300 Hz. The second source has that in its first second, and then 1100 Hz, which no update
/// would choose.
class Painting : public testing::TestWithParam<PaintedKind> {
protected:
    Painting() : recipe(catalogue().method("mosaic").recipe(GetParam().preset)) {
        recipe.settings = recipe.settings.overriddenBy(GetParam().settings).overriddenBy({{{"pitch-range", 0.0}}});
        recipe.inputs = {{"target", {{writeWav(folder / "target.wav", tone(300, 3))}}},
                         {"source",
                          {{writeWav(folder / "hiss.wav", {usualRateHz, 0.1F * noise(1).samples})},
                           {writeWav(folder / "tones.wav", inTurn({tone(300, 1), tone(1100, 1)}))}}}};
    }

    static Panel activationsAt(const Snapshot& snapshot, const Settings& options = {}) {
        return *findPanel(snapshot.view(catalogue().method("mosaic").viewSettings(options)), Role::Activations);
    }

    /// As the user would at the end of a run. Returns the step that makes the stroke.
    Bookmark paint(const Gesture& gesture) {
        const auto canvas = activationsAt(Trial(recipe).end()).canvas;
        canvas->paint(gesture, recipe);
        return canvas->step;
    }

    /// The largest cell of H in a box, as a share of the largest in those frames.
    static double shareIn(const Snapshot& snapshot, Interval x, Interval y) {
        const HeatMap map = activationsAt(snapshot).map.value();
        const Matrix& cells = map.raster->values();
        const Range rows = map.rows.cellsIn(y, cells.n_rows);
        const Range columns = map.columns.cellsIn(x, cells.n_cols);
        const Matrix frames = cells.cols(columns.begin, columns.end - 1);
        return frames.rows(rows.begin, rows.end - 1).max() / (frames.max() + 1e-30);
    }

    /// Whether 1100 Hz is within 20 dB of all that sounds in those seconds.
    static bool hasHighTone(const Snapshot& snapshot, Interval seconds) {
        const Sound& sound = *snapshot.result();
        const Range samples = Grid{0, 1.0 / sound.rateHz}.cellsIn(seconds, sound.length());
        std::complex<double> sum;
        for (Index sample = samples.begin; sample < samples.end; ++sample) {
            sum += std::polar(1.0, 2 * std::numbers::pi * 1100 * static_cast<double>(sample) / sound.rateHz) *
                   static_cast<double>(sound.samples[sample]);
        }
        return std::numbers::sqrt2 * std::abs(sum) / static_cast<double>(samples.size()) > 0.1 * rmsOf(sound, seconds);
    }

    /// 0.6 s of the high tone, from 1.2 s of the target on.
    const Gesture brush{false, {1.2, 2.3}, {1.8, 2.9}};
    Folder folder;
    Recipe recipe;
};

} // namespace

TEST_P(Painting, BrushIsHeardAtItsStepAndTheFollowingIterationsWorkOnIt) {
    Trial plain(recipe);
    const Bookmark step = paint(brush);
    Trial trial(recipe);
    const Index position = positionOf(trial.run().steps(), step);
    ASSERT_EQ(trial.at(position).step().caption.title, "Paint");
    EXPECT_TRUE(identical(*trial.at(position - 1).model(), *plain.at(position - 1).model()));
    EXPECT_EQ(shareIn(trial.at(position), {1.4, 1.6}, {2.45, 2.75}), 1);
    EXPECT_FALSE(hasHighTone(trial.at(position - 1), {1.3, 1.7}));
    EXPECT_TRUE(hasHighTone(trial.at(position), {1.3, 1.7}));
    EXPECT_FALSE(hasHighTone(trial.at(position), {2.2, 2.6}));
    EXPECT_LT(shareIn(trial.end(), {1.4, 1.6}, {2.45, 2.75}), 0.1) << "the updates take back what does not fit";
}

TEST_P(Painting, EraserClearsItsBoxInEveryFileUnderIt) {
    const Bookmark step = paint({true, {2, 2.1}, {1, 0.5}});
    EXPECT_EQ(recipe.editOf({"source", 0}).painted.size() + recipe.editOf({"source", 1}).painted.size(), 2);
    Trial trial(recipe);
    const Index position = positionOf(trial.run().steps(), step);
    EXPECT_EQ(shareIn(trial.at(position - 1), {1.1, 1.9}, {0.6, 2.05}), 1);
    EXPECT_EQ(shareIn(trial.at(position), {1.1, 1.9}, {0.6, 2.05}), 0);
    EXPECT_EQ(shareIn(trial.at(position), {2.2, 2.8}, {0.6, 2.05}), 1);
    EXPECT_TRUE(trial.end().result()->samples.is_finite());
}

TEST_P(Painting, StrokeKeepsItsFileAndSecondsThroughAnotherHopTrimsAndARemovedSource) {
    const Bookmark step = paint(brush);
    recipe.settings.values["hop"] = 512.0;
    recipe.setEdit({"source", 0}, {.excluded = true});
    recipe.setEdit({"target"}, {.trim = Interval{1, 3}});
    Trial trial(recipe);
    const Snapshot painted = trial.at(positionOf(trial.run().steps(), step));
    EXPECT_TRUE(hasHighTone(painted, {0.3, 0.7}));
    EXPECT_EQ(shareIn(painted, {0.45, 0.55}, {1.45, 1.7}), 1);
}

TEST_P(Painting, BanOutranksTheBrush) {
    recipe.setEdit({"source", 1}, {.banned = {{1.1, 2}}});
    paint(brush);
    recipe.inputs["source"][1].edits[""].painted.at(0).afterIterations = 1000;
    EXPECT_EQ(shareIn(Trial(recipe).end(), {1.2, 1.8}, {2.3, 2.9}), 0);
}

TEST_P(Painting, StepIsShownAndExplainedLikeAnyOther) {
    const Bookmark step = paint(brush);
    Trial trial(recipe);
    const Index position = positionOf(trial.run().steps(), step);
    const Snapshot painted = trial.at(position);
    EXPECT_EQ(activationsAt(trial.at(position - 1)).marks.size(), 0);
    EXPECT_EQ(activationsAt(painted).marks.size(), 1);
    const HeatMap map = activationsAt(painted, {{{"show-activations", "change"}}}).map.value();
    EXPECT_TRUE(map.coloured);
    const Index column = map.columns.cellsIn({1.5, 1.5}, map.raster->values().n_cols).begin;
    const Index row = activationsAt(painted).map->raster->values().col(column).index_max();
    EXPECT_THAT(trial.run().as<Factorisation>().inspect(painted, {"activations", {row, column}}).value().working,
                testing::ElementsAre(testing::HasSubstr("The brush gives")));
}

TEST_P(Painting, StrokeBeyondTheLastIterationIsTheLastStepAndIsSaved) {
    paint(brush);
    recipe.inputs["source"][1].edits[""].painted.at(0).afterIterations = 1000;
    saveProject(folder / "painted.tessera", {recipe});
    const Recipe opened = openProject(folder / "painted.tessera", catalogue()).recipe;
    EXPECT_EQ(opened.editOf({"source", 1}), recipe.editOf({"source", 1}));
    EXPECT_TRUE(hasHighTone(Trial(opened).end(), {1.3, 1.7}));
}

// The studio's filter would take out a tone that the target has none of.
INSTANTIATE_TEST_SUITE_P(Mosaics, Painting,
                         testing::Values(PaintedKind{"Paper", "paper", {}},
                                         PaintedKind{"Shortlist", "paper", {{{"shortlist", 12.0}}}},
                                         PaintedKind{"Studio", "studio", {{{"filter", 0.0}}}}),
                         [](const auto& each) { return each.param.name; });

TEST(Canvas, SlopeIsTheTranspositionAndTheStrokeEndsWithItsFile) {
    const mosaic::SourceCanvas canvas{.strips = {{{"source", 0}, {0, 4}, {0, 4}}, {{"source", 1}, {4, 8}, {0, 4}}},
                                      .xAxis = {0, 10},
                                      .targetStartSeconds = 20,
                                      .frameSeconds = 0.1,
                                      .slopeSemitones = 12};
    const auto octaveUp = canvas.strokesOf({false, {1, 6}, {4, 12}}).at(0);
    EXPECT_EQ(octaveUp.first.input, 1);
    EXPECT_EQ(octaveUp.second, (PaintStroke{false, {21, 22}, {2, 4}, 12}));
    EXPECT_EQ(canvas.strokesOf({false, {3, 3}, {1, 3}}).at(0).second, (PaintStroke{false, {21, 23}, {1, 3}, 0}))
        << "a level drag to the left";
    EXPECT_THAT(canvas.strokesOf({false, {1, 9}, {2, 10}}), testing::IsEmpty());
}

} // namespace tessera::test
