#include "core/view/CellMarks.h"
#include "tests/support/Pattern.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {

using Looking = WindowTest;

TEST_F(Looking, WheelZoomsLinkedAxesAndDraggingPans) {
    open("demo");
    turnWheel(pixelOf("target", 7, 440), 5);
    const Interval zoomed = plots().projectionOf("target").x.visible;
    EXPECT_NEAR(zoomed.length(), 15.2 * std::pow(0.8, 5), 0.1);
    EXPECT_EQ(plots().projectionOf("activations").x.visible, zoomed);
    dragInPlots(pixelOf("mosaic", 8, 440), pixelOf("mosaic", 7, 440));
    EXPECT_NEAR(plots().projectionOf("activations").x.visible.low, zoomed.low + 1, 0.02);
    press(Qt::Key_0, Qt::ControlModifier);
    EXPECT_EQ(plots().projectionOf("target").x.visible, panel("target").x.range);
}

TEST_F(Looking, PointerReadsOutTimeNoteAndLevel) {
    open("demo");
    const QPointF pixel = plots().projectionOf("target").pixelOf(7.2, 440);
    QMouseEvent move(QEvent::MouseMove, pixel, pixel, Qt::NoButton, {}, {});
    QApplication::sendEvent(&plots(), &move);
    EXPECT_THAT(window->statusBar()->currentMessage().toStdString(),
                hasPattern("^Target time 7.20 s · 440 Hz \\(A4\\) · −[0-9]+ dB$"));
}

TEST_F(Looking, ClickOnACellOpensTheInspectorAndLightsUpItsDiagonal) {
    open("toy");
    press(Qt::Key_Home);
    press(Qt::Key_Right, Qt::ShiftModifier);
    QTest::mouseClick(&plots(), Qt::LeftButton, {}, pixelOf("activations", 0.016, 0.008));
    settle();
    EXPECT_EQ(text("Inspected cell"), "Repetition at k = 3, m = 5");
    EXPECT_THAT(text("Arithmetic"),
                says(QString::fromStdString(
                    "R = " + formatSignificant(factorsOf(Trial(recipe()).at(0)).activations->at(2, 4)))));
    EXPECT_EQ(response().inspection->outlines.size(), 3);
    for (const char* id : {"source", "mosaic"}) {
        EXPECT_EQ(panel(id).marks.size(), 1) << id;
    }
    const auto marksCell = [this](Cell cell) {
        const Mark own = markOf(panel("activations").map.value(), cell);
        return std::ranges::any_of(panel("activations").marks,
                                   [&own](const Mark& mark) { return mark.x == own.x && mark.y == own.y; });
    };
    EXPECT_TRUE(marksCell({2, 4}));
    QTest::keyClick(&find("Cells after"), Qt::Key_Up);
    settle();
    EXPECT_TRUE(marksCell({3, 4}));
    press(Qt::Key_Right, Qt::ShiftModifier);
    EXPECT_EQ(text("Inspected cell"), "Polyphony at k = 4, m = 5");
    press(Qt::Key_I, Qt::ControlModifier);
    EXPECT_TRUE(panel("mosaic").marks.empty());
}

TEST_F(Looking, ViewButtonsShowTheChangeTheHeardMosaicAndTheSpectrum) {
    open("demo");
    const Matrix model = panel("mosaic").map->raster->values();
    click("Heard");
    EXPECT_EQ(panel("mosaic").title, "Mosaic as heard");
    EXPECT_FALSE(identical(panel("mosaic").map->raster->values(), model));
    click("Change");
    EXPECT_TRUE(panel("activations").map->coloured);
    click("Spectrum");
    const QRect spectrum = plots().projectionOf("spectrum").area.toRect();
    const QImage before = plots().grab(spectrum).toImage();
    QTest::mouseClick(&plots(), Qt::LeftButton, {}, pixelOf("target", 5, 440));
    settle();
    EXPECT_NEAR(engine().playback().secondsOf("target-time"), 5, 0.03);
    EXPECT_NE(plots().grab(spectrum).toImage(), before);
}

TEST_F(Looking, TakesAreKeptRestoredAndComparedOnOneScale) {
    open("toy");
    press(Qt::Key_K, Qt::ControlModifier);
    find<QListWidget>("Take list").item(0)->setText("Mine & <i>");
    type("Continuity", "0");
    click("Keep this result");
    find<QListWidget>("Take list").selectAll();
    click("Compare");
    EXPECT_EQ(panel("activations-1").subject, "Mine & <i>");
    EXPECT_EQ(panel("activations-1").map->reference, panel("activations-2").map->reference);
    EXPECT_EQ(panel("cost").curves.size(), 2);
    press(Qt::Key_2);
    EXPECT_TRUE(
        identical(engine().playback().chosen()->sound->samples, Trial(exampleRecipe("toy")).end().result()->samples));
    click("End comparison");
    find<QListWidget>("Take list").setCurrentRow(0, QItemSelectionModel::ClearAndSelect);
    click("Go back to it");
    EXPECT_EQ(response().prepared->recipe, exampleRecipe("toy"));
    click("Remove");
    command("Undo");
    EXPECT_EQ(find<QListWidget>("Take list").count(), 2);
}

TEST_F(Looking, BasicAgainstExtendedTakesOneCommand) {
    open("toy");
    command("Contrast");
    EXPECT_EQ(panel("activations-1").subject, "Basic");
    EXPECT_EQ(panel("cost").curves[0].y.front(), panel("cost").curves[1].y.front()) << "the same start";
    EXPECT_LT(panel("cost").curves[0].y.back(), panel("cost").curves[1].y.back());
}

TEST_F(Looking, EveryControlHasANameAndTheWindowFitsASmallScreen) {
    for (const Example& example : catalogue().examples) {
        open(example.key);
        click("More settings");
        command("Takes");
        command("Parts");
        command("Inspector");
        for (const QWidget* widget : window->findChildren<QWidget*>()) {
            const bool isControl = widget->inherits("QAbstractButton") || widget->inherits("QComboBox") ||
                                   widget->inherits("QSlider") || widget->inherits("QAbstractSpinBox");
            if (isControl && widget->isVisible() && !widget->objectName().startsWith("qt_")) {
                EXPECT_FALSE(widget->accessibleName().isEmpty()) << widget->metaObject()->className();
                EXPECT_NE(widget->focusPolicy() & Qt::TabFocus, 0) << widget->accessibleName().toStdString();
            }
        }
        EXPECT_EQ(window->minimumSizeHint().expandedTo({1366, 740}), QSize(1366, 740)) << example.key;
    }
}

TEST_F(Looking, PreferencesAndLayoutAreRemembered) {
    open("toy");
    command("Dark Theme");
    command("Ocean");
    EXPECT_EQ(plots().styledView().style.map, ui::ColourMap::Ocean);
    command("Takes");
    find<QSlider>("Volume").setValue(40);
    press(Qt::Key_Q, Qt::ControlModifier);
    EXPECT_FALSE(window->isVisible());
    open("toy");
    EXPECT_EQ(plots().styledView().style,
              (ui::PlotStyle{.dark = false, .map = ui::ColourMap::Ocean, .fontPixels = 11}));
    EXPECT_EQ(find<QSlider>("Volume").value(), 40);
    EXPECT_TRUE(find("Take list").isVisible());
}

} // namespace tessera::test
