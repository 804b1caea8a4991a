#include "core/storage/export/Results.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

using testing::HasSubstr;

class ComparingInTheWindow : public WindowTest {
protected:
    void sweep(const QString& setting, const QString& values) {
        whenDialogOpens("tessera::ui::SweepDialog", [=, this](QDialog& dialog) {
            auto& settings = find<QComboBox>("Swept setting", &dialog);
            settings.setCurrentIndex(settings.findData(setting));
            auto& field = find<QLineEdit>("Swept values", &dialog);
            field.setText("-1, 2");
            EXPECT_FALSE(find("Sweep", &dialog).isEnabled());
            EXPECT_THAT(find<QLabel>("Sweep remark", &dialog).text().toStdString(), testing::Not(HasSubstr("--")));
            field.setText(values);
            QTest::keyClick(&field, Qt::Key_Return);
        });
        command("Sweep a Setting");
    }

    const Matrix& cellsOf(const std::string& id) const { return panel(id).map->raster->values(); }
    std::string summary() { return text("Comparison").toStdString(); }
};

} // namespace

TEST_F(ComparingInTheWindow, ContrastStaysAtTheIterationAndIsStepped) {
    open("toy");
    press(Qt::Key_Left);
    const Matrix fourth = cellsOf("activations");
    press(Qt::Key_Left);
    const Matrix third = cellsOf("activations");
    command("Contrast");
    EXPECT_EQ(text("Position"), "Iteration 3 of 5");
    EXPECT_TRUE(identical(cellsOf("activations-2"), third));
    EXPECT_THAT(summary(), HasSubstr("They differ in Repetition"));
    press(Qt::Key_Right);
    EXPECT_TRUE(identical(cellsOf("activations-2"), fourth));
    press(Qt::Key_3);
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples,
                          Trial(exampleRecipe("toy")).atIteration(4).result()->samples));
    click("End comparison");
    EXPECT_TRUE(identical(cellsOf("activations"), fourth));
    EXPECT_ANY_THROW(find("Comparison"));
}

TEST_F(ComparingInTheWindow, SweepFollowsOtherSettingsOpensARunAndComesBack) {
    open("toy");
    sweep("polyphony", "1..3");
    EXPECT_ANY_THROW(find("Play")) << "a sweep has no sound";
    type("Continuity", "0");
    const Matrix third = cellsOf("run-3");
    const Axis across = panel("run-3").x;
    QTest::mouseClick(&plots(), Qt::LeftButton, {},
                      pixelOf("run-3", across.range.high / 2, panel("run-3").y.range.high / 2));
    settle();
    EXPECT_EQ(recipe().settings.number("polyphony"), 3);
    EXPECT_TRUE(identical(cellsOf("activations"), third));

    click("Back to the sweep");
    EXPECT_TRUE(identical(cellsOf("run-3"), third));
    choose("Each run shows", "WH");
    EXPECT_EQ(panel("run-1").role, Role::Model);
    EXPECT_EQ(panel("target").role, Role::Target);
    EXPECT_EQ(panel("cost").curves.at(2).x.size(), 5);

    answerFileDialog(folder / "runs.csv");
    click("Export table…");
    EXPECT_THAT(contentOf(folder / "runs.csv"), testing::StartsWith("polyphony,iteration,kl\r\n1,5,"));
    type("Polyphony", "2");
    EXPECT_FALSE(response().comparing) << "its own setting ends a sweep";
}

TEST_F(ComparingInTheWindow, CheckGoesToTheStepThatDepartsAndReadsMendedFilesAgain) {
    open("toy");
    Trial trial(exampleRecipe("toy"));
    const SharedMatrix right = factorsOf(trial.atIteration(2)).activations;
    writeMatrices(folder.path(), {{"H2", share<Matrix>(arma::sqrt(*right))}}, {}, Context());
    answerFileDialog(folder / "H2.npy");
    command("Check My Code");
    waitFor([this] { return text("Position") == "Iteration 2 of 5"; });
    EXPECT_THAT(summary(), HasSubstr("first step that departs"));
    EXPECT_FALSE(panel("h-difference").marks.empty());

    writeMatrices(folder.path(), {{"H2", right}}, {}, Context());
    click("Check again");
    EXPECT_THAT(summary(), HasSubstr("The file agrees"));

    remove(folder / "H2.npy");
    click("Check again");
    EXPECT_THAT(message().toStdString(), HasSubstr("is not there"));
    EXPECT_FALSE(response().comparing);
}

} // namespace tessera::test
