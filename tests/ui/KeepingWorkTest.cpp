#include "core/storage/lessons/Packing.h"
#include "tests/support/Photographs.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"

// The window loses nothing by default, and hands nothing private on.

namespace tessera::test {
namespace {

using KeepingWork = WindowTest;

} // namespace

TEST_F(KeepingWork, AFigureNeverReplacesThePictureThatIsFactorised) {
    QImage image(8, 8, QImage::Format_Grayscale8);
    image.fill(100);
    const std::filesystem::path picture = folder / "face.png";
    image.save(picture.string().c_str());
    const std::string content = contentOf(picture);
    open("toy");
    drop(*window, {picture});
    whenDialogOpens("QDialog", [&](QDialog& dialog) {
        QTimer::singleShot(0, &dialog, [&] {
            answerFileDialog(picture);
            answerQuestion(QMessageBox::Yes);
            waitFor([&] { return find<QPushButton>("Save as PNG, SVG or PDF…", &dialog).isEnabled(); });
            find<QPushButton>("Save as PNG, SVG or PDF…", &dialog).click();
            dialog.reject();
        });
    });
    command("Export Figure");
    EXPECT_THAT(message(), says("is also an input"));
    EXPECT_EQ(contentOf(picture), content);
}

TEST_F(KeepingWork, ASoundHoldsItsProjectOnlyWithTheTick) {
    open("toy");
    for (const bool embeds : {false, true}) {
        const std::filesystem::path file = folder / (embeds ? "with.wav" : "without.wav");
        answerFileDialog(file);
        command("Export Sound");
        EXPECT_EQ(contentOf(file).find("Tessera project") != std::string::npos, embeds);
        command("Embed the Project in Sounds");
    }
}

TEST_F(KeepingWork, ASoundThatWasTurnedDownSaysSo) {
    Recipe loud = catalogue().method("decompose").recipe();
    loud.inputs["target"] = {{writeWav(folder / "hot.wav", {usualRateHz, 8 * tone(300, 0.5).samples})}};
    restart({loud});
    answerFileDialog(folder / "out.wav");
    command("Export Sound");
    EXPECT_THAT(message(), says("dB quieter"));
}

TEST_F(KeepingWork, APasteThatIsCancelledChangesNothing) {
    open("toy");
    const Recipe before = recipe();
    whenDialogOpens("QDialog", [](QDialog& dialog) { dialog.reject(); });
    command("Paste as Matrix");
    EXPECT_EQ(recipe(), before);
}

TEST_F(KeepingWork, SwappingWhileAnotherMethodLoadsDoesNoHarm) {
    open("table");
    engine().startOver(exampleRecipe("toy"), "the example");
    for (QAction* swap : window->findChildren<QAction*>("Swap Target and Source")) {
        EXPECT_NO_THROW(swap->trigger());
    }
    settle();
    EXPECT_EQ(response().recipe, recipe());
}

TEST_F(KeepingWork, ARecoveryCopyThatFailsIsReportedUntilOneSucceeds) {
    const std::filesystem::path inTheWay = writeText(ui::windowDataFolder() / "recovery", "");
    open("toy");
    press(Qt::Key_K, Qt::ControlModifier);
    waitFor([this] { return message().contains("recovery copy"); });
    remove(inTheWay);
    press(Qt::Key_K, Qt::ControlModifier);
    waitFor([this] { return message().isEmpty(); });
    EXPECT_FALSE(is_empty(inTheWay));
}

TEST_F(KeepingWork, UndoTakesBackChangesOfTheLessonAndOfTheProjectInTurn) {
    const Lesson::Page page{.title = "One", .project = {exampleRecipe("toy")}};
    Lesson lesson{"Toy", {page, page}, {{"a.jpg", photographWithPosition()}}};
    lesson.pages[0].title = "Gone";
    lesson.pages[0].text = "![a](a.jpg)";
    const std::filesystem::path file = folder / "toy.lesson";
    saveLesson(file, lesson);
    const auto saved = [&] { return openLesson(file, catalogue()); };
    open("toy");
    drop(*window, {file});
    command("Remove This Page");
    press(Qt::Key_K, Qt::ControlModifier);
    command("Undo");
    EXPECT_TRUE(engine().document().project().takes.empty());
    EXPECT_EQ(saved().pages.size(), 1);
    command("Undo");
    EXPECT_EQ(saved().pages.at(0).title, "Gone");
    EXPECT_THAT(saved().pictures.at("a.jpg"), testing::Not(testing::HasSubstr("Secret")));
    command("Redo");
    EXPECT_EQ(saved().pages.size(), 1);
}

TEST_F(KeepingWork, APageOfAPackedLessonIsSavedWithItsOwnSounds) {
    Project project{exampleRecipe("toy")};
    project.recipe.inputs["target"] = {{writeWav(folder / "song.wav", tone(300, 0.5))}};
    Context context;
    packLesson(folder / "a.lesson", {"A", {{.project = project}}}, catalogue(), context);
    open("toy");
    drop(*window, {folder / "a.lesson"});
    answerFileDialog(folder / "mine.tessera");
    command("Save");
    EXPECT_FALSE(engine().document().isModified());
    EXPECT_EQ(recipe().inputs.at("target").at(0).path, canonical(folder / "mine sounds/song.wav"));
    EXPECT_EQ(openProject(folder / "mine.tessera", catalogue()).recipe, recipe());
}

} // namespace tessera::test
