#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

class Exports : public WindowTest {
protected:
    /// Starts a run that would take a minute to reach its end.
    void runSlowly() {
        engine().setPace({1.0 / 3, true});
        engine().setRunning(true);
        waitFor([&] { return response().position == 0; });
    }

    /// Makes a change whose result takes much longer than any dialog of a test.
    void changeAtLength() { find<QDoubleSpinBox>("Iterations").setValue(5000); }
};

} // namespace

TEST_F(Exports, SoundOfAChangeThatIsStillBeingSolvedIsItsResult) {
    open("toy");
    find<QDoubleSpinBox>("Iterations").setValue(400);
    answerFileDialog(folder / "out.wav", "Float WAV");
    command("Export Sound");
    EXPECT_EQ(recipe().settings.number("iterations"), 400);
    EXPECT_TRUE(identical(readBack(folder / "out.wav").samples, Trial(recipe()).end().result()->samples));
}

TEST_F(Exports, EveryKindHoldsTheEndOfARunThatWasOnItsWay) {
    open("toy");
    const std::vector<std::pair<QString, std::string>> kinds{{"Export Sound", "sound.wav"},
                                                             {"Export Stems", ""},
                                                             {"Export Grains", "grains.csv"},
                                                             {"Export Matrices", ""},
                                                             {"Export Animation", "run.gif"}};
    const auto exportAll = [&](const std::string& name, bool running) {
        create_directory(folder / name);
        for (const auto& [kind, file] : kinds) {
            if (running) {
                runSlowly();
            }
            answerFileDialog(file.empty() ? folder / name : folder / name / file);
            command(kind);
        }
        if (running) {
            runSlowly();
        }
        command("Copy Figure");
        return QApplication::clipboard()->image();
    };
    const QImage atRest = exportAll("rest", false);
    EXPECT_TRUE(exportAll("running", true) == atRest);
    int files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(folder / "rest")) {
        EXPECT_TRUE(contentOf(entry.path()) == contentOf(folder / "running" / entry.path().filename())) << entry;
        ++files;
    }
    EXPECT_GE(files, 7) << "sound, a stem, grains, three matrices and the animation";
}

TEST_F(Exports, GivingUpTheWaitWritesNothingAndKeepsTheChange) {
    open("demo");
    changeAtLength();
    answerFileDialog(folder / "out.wav");
    whenDialogOpens("QProgressDialog", [](QDialog& dialog) { QTest::keyClick(&dialog, Qt::Key_Escape); });
    window->findChild<QAction*>("Export Sound")->trigger();
    EXPECT_FALSE(window->isExporting() || exists(folder / "out.wav"));
    EXPECT_TRUE(engine().isBusy());
    EXPECT_EQ(recipe().settings.number("iterations"), 5000);
}

TEST_F(Exports, ChangeThatFailsIsNotExportedAsTheOldResult) {
    open("toy");
    drop(*window, {writeText(folder / "page.wav", "<html>")}, {}, false);
    answerFileDialog(folder / "out.wav");
    command("Export Sound");
    EXPECT_FALSE(exists(folder / "out.wav"));
    EXPECT_THAT(message(), testing::AllOf(says("page.wav"), says("Nothing was exported")));
}

TEST_F(Exports, ExportAfterACancelledFirstLoadLoadsAgain) {
    restart({exampleRecipe("toy")});
    engine().cancel();
    answerFileDialog(folder / "out.wav", "Float WAV");
    command("Export Sound");
    EXPECT_TRUE(identical(readBack(folder / "out.wav").samples, Trial(recipe()).end().result()->samples));
}

} // namespace tessera::test
