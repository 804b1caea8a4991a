#include "core/run/Canvas.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

class PaintInTheWindow : public WindowTest {
protected:
    void dragOverActivations(double fromSeconds, double toSeconds) {
        dragInPlots(pixelOf("activations", fromSeconds, 10), pixelOf("activations", toSeconds, 14));
    }

    [[nodiscard]] std::vector<PaintStroke> strokes() const { return recipe().editOf({"source"}).painted; }
};

} // namespace

TEST_F(PaintInTheWindow, StrokeShowsAtItsStepRunsOnAndIsUndone) {
    open("demo");
    const SharedSound plain = engine().playback().chosen()->sound;
    dragOverActivations(3, 6);
    EXPECT_EQ(strokes().size(), 0) << "with no tool a drag pans";

    press(Qt::Key_B);
    dragOverActivations(3, 6);
    ASSERT_EQ(strokes().size(), 1);
    // A pixel is about 0.02 s across.
    EXPECT_NEAR(strokes()[0].targetSeconds.low, 3, 0.05);
    EXPECT_NEAR(strokes()[0].sourceSeconds.length(), 3, 0.05);
    EXPECT_EQ(text("Position"), "Iteration 16 of 20, S");

    click("Eraser");
    dragOverActivations(8, 9);
    ASSERT_EQ(strokes().size(), 2);
    EXPECT_TRUE(strokes()[1].erases);
    EXPECT_EQ(strokes()[1].afterIterations, strokes()[0].afterIterations);

    press(Qt::Key_End);
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, Trial(recipe()).end().result()->samples));
    EXPECT_FALSE(identical(engine().playback().chosen()->sound->samples, plain->samples));
    command("Undo");
    EXPECT_EQ(strokes().size(), 1);
    command("Remove Paint");
    EXPECT_EQ(recipe(), exampleRecipe("demo"));
}

TEST_F(PaintInTheWindow, ToolsAreOnlyThereWhereTheyWork) {
    open("toy");
    click("Brush");
    command("Contrast");
    EXPECT_ANY_THROW(find("Brush"));
    EXPECT_EQ(plots().tool(), ui::PanelView::Tool::None);
    open("drums");
    EXPECT_ANY_THROW(find("Brush"));
}

} // namespace tessera::test
