#include "core/run/Session.h"
#include "tests/support/WindowDriver.h"
#include "ui/controls/TableDialog.h"
#include "ui/plot/ReadOut.h"

namespace tessera::test {

using Matrices = WindowTest;
using testing::HasSubstr;

TEST_F(Matrices, ADroppedTableIsFactorisedAndADroppedSoundGoesBack) {
    open("demo");
    drop(*window, {writeText(folder / "v.csv", "1,2,3\n4,5,6\n")});
    EXPECT_EQ(recipe().method, "factorise");
    EXPECT_EQ(panel("target").map.value().valueAt({1, 2}), 6);
    EXPECT_THROW(find("Volume"), std::runtime_error);

    drop(*window, {writeWav(folder / "tone.wav", tone(440, 0.3))});
    EXPECT_EQ(recipe().inputsOf("target").at(0).name(), "tone.wav");
    EXPECT_NO_THROW(find("Volume"));
}

TEST_F(Matrices, AStartStaysWithItsMethod) {
    Recipe started = exampleRecipe("table");
    started.inputs["start-h"] = {{writeText(folder / "h.csv", "1,1,1,1,1\n1,2,3,4,5\n")}};
    restart({started});
    settle();
    choose("Method", "NMF Toolbox");
    EXPECT_FALSE(recipe().inputs.contains("start-h"));
    choose("Method", "Any matrix");
    EXPECT_EQ(recipe(), started);
}

TEST_F(Matrices, ATableIsPastedTypedOverAndUndone) {
    open("table");
    QGuiApplication::clipboard()->setText("\ta\tb\nx\t1\t-2\ny\t3\t\n");
    whenDialogOpens("tessera::ui::TableDialog", [this](QDialog& dialog) {
        EXPECT_THAT(find<QLabel>("Reading", &dialog).text().toStdString(), HasSubstr("row 2"));
        EXPECT_FALSE(find<QPushButton>("Use", &dialog).isEnabled());
        find<QTableWidget>("Cells", &dialog).item(1, 2)->setText("2,5");
        EXPECT_THAT(find<QLabel>("Reading", &dialog).text().toStdString(), HasSubstr("2 × 2, with 1 missing value"));
        find<QPushButton>("Use", &dialog).click();
    });
    command("Paste as Matrix");
    EXPECT_EQ(panel("target").map.value().valueAt({0, 1}), 2.5);
    EXPECT_THAT(panel("target").y.names, testing::ElementsAre("x", "y"));

    press(Qt::Key_Z, Qt::ControlModifier);
    EXPECT_EQ(recipe(), exampleRecipe("table"));
}

TEST_F(Matrices, PointingAtTheModelLightsTheRowAndColumnThatMakeIt) {
    open("table");
    const View& view = plots().styledView().view;
    const ui::ReadOut readOut = ui::readOutAt(view, static_cast<Index>(findPanel(view, "model") - view.data()),
                                              plots().projectionOf("model"), pixelOf("model", 4, 2));
    ASSERT_EQ(readOut.marks.size(), 3);
    EXPECT_EQ(readOut.marks.find("templates")->second.y, (Interval{1.5, 2.5}));
    EXPECT_EQ(readOut.marks.find("activations")->second.x, (Interval{3.5, 4.5}));
    EXPECT_THAT(readOut.text.toStdString(), testing::MatchesRegex("Thu · milk · .* = .* × .* \\+ .* × .*"));
}

TEST_F(Matrices, AClickedCellIsMarkedAndTheFirstRowIsOnTop) {
    open("table");
    EXPECT_LT(pixelOf("templates", 1, 1).y(), pixelOf("templates", 1, 4).y());
    QTest::mouseClick(&plots(), Qt::LeftButton, {}, pixelOf("templates", 2, 3));
    settle();
    EXPECT_EQ(response().inspection.value().cell, (Cell{2, 1}));
    EXPECT_TRUE(std::ranges::any_of(panel("templates").marks, [](const Mark& mark) {
        return mark.x == Interval{1.5, 2.5} && mark.y == Interval{2.5, 3.5};
    }));
}

} // namespace tessera::test
