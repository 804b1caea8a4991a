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

class HandsOn : public WindowTest {
protected:
    void typeOverCell(const QString& number) {
        auto& field = find<QLineEdit>("Cell value");
        field.selectAll();
        QTest::keyClicks(&field, number);
        QTest::keyClick(&field, Qt::Key_Return);
        settle();
    }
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
    open("tiles");
    EXPECT_ANY_THROW(find("Brush"));
}

TEST_F(PaintInTheWindow, StrokesGoWithTheTargetThatTheyWereMadeOnAndSaySo) {
    open("demo");
    press(Qt::Key_B);
    dragOverActivations(3, 6);
    const Recipe painted = recipe();
    drop(find("Target"), {writeWav(folder / "other.wav", tone(300, 0.5))});
    EXPECT_THAT(strokes(), testing::IsEmpty());
    EXPECT_THAT(message().toStdString(), testing::HasSubstr("former target"));
    command("Undo");
    EXPECT_EQ(recipe(), painted);
}

TEST_F(HandsOn, CellIsTypedOverAtItsStepAndTheRunGoesOn) {
    open("notes");
    engine().pick({"activations", {1, 60}});
    settle();
    typeOverCell("-1");
    EXPECT_THAT(text("Why the value is refused").toStdString(), testing::HasSubstr("negative"));
    EXPECT_EQ(recipe(), exampleRecipe("notes"));

    typeOverCell("2,5");
    EXPECT_EQ((*factorsOf(response()).activations)(1, 60), 2.5);
    EXPECT_EQ(text("Position"), "Iteration 30 of 60");
    EXPECT_THAT(text("Arithmetic").toStdString(), testing::EndsWith("to 2.5"));
    press(Qt::Key_Right);
    EXPECT_THAT(text("Arithmetic").toStdString(), testing::HasSubstr("H = 2.5 ×"));
    command("Undo");
    EXPECT_EQ(recipe(), exampleRecipe("notes"));
}

TEST_F(HandsOn, PartsAreFixedAndRemovedInTheInspectorAndInTheirList) {
    open("notes");
    engine().goTo(4);
    engine().pick({"templates", {49, 0}});
    settle();
    const Vector held = factorsOf(response()).templates->col(0);
    click("Fix template");
    command("Parts");
    auto& list = find<QListWidget>("Part list");
    list.setCurrentRow(2);
    click("Remove");
    press(Qt::Key_End);
    EXPECT_EQ(list.item(0)->text() + ", " + list.item(2)->text(), "C4 (W fixed), G4 (removed)");
    EXPECT_EQ(panel("templates").subject, "fixed: C4; removed: G4");
    EXPECT_TRUE(identical(factorsOf(response()).templates->col(0), held));
    EXPECT_EQ(factorsOf(response()).activations->row(2).max(), 0);

    list.setCurrentRow(0);
    click("Release");
    EXPECT_EQ(list.item(0)->text(), "C4");
}

TEST_F(HandsOn, TableHasTheSameToolsThoughItHasNoSound) {
    open("table");
    engine().goTo(0);
    settle();
    press(Qt::Key_E);
    QTest::mouseClick(&plots(), Qt::LeftButton, {}, pixelOf("templates", 2, 3));
    settle();
    EXPECT_EQ((*factorsOf(response()).templates)(2, 1), 0);

    command("Parts");
    EXPECT_ANY_THROW(find("Solo"));
    find<QListWidget>("Part list").selectAll();
    const Matrix before = *factorsOf(response()).templates;
    command("Swap Two Parts");
    EXPECT_TRUE(identical(*factorsOf(response()).templates, arma::fliplr(before)));
}

TEST_F(HandsOn, EraserClearsABoxOfWOrOfH) {
    open("notes");
    press(Qt::Key_E);
    dragInPlots(pixelOf("activations", 0.1, 1), pixelOf("activations", 1, 1.2));
    dragInPlots(pixelOf("templates", 3, 300), pixelOf("templates", 3.2, 500));
    const Factors erased = factorsOf(response());
    // The first C4 lasts until frame 37, and G4 lies at bin 73.
    EXPECT_EQ(erased.activations->row(0).head(40).max(), 0);
    EXPECT_GT(erased.activations->row(0).max(), 0);
    EXPECT_EQ((*erased.templates)(73, 2), 0);
    EXPECT_EQ(recipe().settings.count("iterations"), 60) << "the second box joins the first one's step";
    command("Remove Paint");
    EXPECT_EQ(recipe().inputs, exampleRecipe("notes").inputs);
}

} // namespace tessera::test
