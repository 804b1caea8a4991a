#include "core/platform/File.h"
#include "core/platform/Names.h"
#include "tests/support/Printing.h"
#include "tests/support/Rows.h"
#include "tests/support/WindowDriver.h"
#include "ui/Strings.h"

namespace tessera::test {
namespace {

const std::string songName = platform::usableName("song <b>.wav");

class Files : public WindowTest {
protected:
    Files() { open("demo"); }

    /// Does what a second window would: adds a take to the file.
    static void saveFromElsewhere(const std::filesystem::path& path) {
        Project theirs = openProject(path, catalogue());
        theirs.takes.push_back({"Theirs", theirs.recipe});
        saveProject(path, theirs);
    }

    Row sourceRow(int row) { return {find<QTreeView>("Sources list"), row}; }

    void untick(int row) {
        sourceRow(row).setTick(Qt::Unchecked);
        QCoreApplication::processEvents();
        settle();
    }

    static void clickFirstRow(QAbstractItemView& list) {
        const QPoint middle = list.visualRect(list.model()->index(0, 0)).center();
        // Through the window, since only such a click moves the focus.
        QTest::mouseClick(list.window()->windowHandle(), Qt::LeftButton, {},
                          list.viewport()->mapTo(list.window(), middle));
    }

    std::filesystem::path song = writeWav(folder / "work" / songName, tone(300, 1));
    std::filesystem::path hit = writeWav(folder / "work/kit/hit.wav", tone(300, 0.5, 44100, 4));
};

} // namespace

TEST_F(Files, SoundsArriveByDropByDialogAndFromTheRecentList) {
    drop(*window, {hit.parent_path(), song});
    EXPECT_EQ(recipe().inputs, (decltype(Recipe::inputs){{"target", {{song}}}, {"source", {{hit.parent_path()}}}}));
    EXPECT_EQ(panel("target").subject, songName);
    drop(find("Sources input"), {song});
    EXPECT_EQ(panel("source").subject, "hit.wav and 1 more");
    find("Sources input").findChild<QAction*>("Remove")->trigger();
    settle();
    EXPECT_EQ(panel("source").subject, "hit.wav");
    answerFileDialog(hit);
    click("Choose the target");
    EXPECT_EQ(panel("target").subject, "hit.wav");
    emit window->findChild<QMenu*>("Open Recent")->aboutToShow();
    window->findChildren<QAction*>("As Target").at(1)->trigger();
    settle();
    EXPECT_EQ(panel("target").subject, songName);
}

TEST_F(Files, SoundThatChangedOnDiskIsReadAgainWhenDroppedAgain) {
    drop(*window, {song});
    drop(*window, {writeWav(song, tone(300, 2))});
    EXPECT_DOUBLE_EQ(engine().playback().chosen()->sound->seconds(), 2);
}

TEST_F(Files, BadFileGetsAMessageAndWhatWasLoadedStays) {
    drop(*window, {writeText(folder / "page.wav", "<html>")});
    EXPECT_THAT(message(), says("page.wav"));
    EXPECT_EQ(recipe(), exampleRecipe("demo"));
    EXPECT_EQ(text("Position"), "Iteration 20 of 20");
    drop(*window, {writeText(folder / "bad.tessera", "{")});
    EXPECT_THAT(message(), says("damaged"));
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Files, StateOnShowIsExportedAsSoundAndMatrices) {
    press(Qt::Key_Left, Qt::ShiftModifier);
    answerFileDialog(folder / "out", "Float WAV");
    press(Qt::Key_E, Qt::ControlModifier);
    EXPECT_TRUE(
        identical(readBack(folder / "out.wav").samples, Trial(recipe()).at(response().position).result()->samples));
    answerFileDialog(folder / "out.flac");
    command("Export Sound");
    EXPECT_THAT(contentOf(folder / "out.flac"), testing::StartsWith("fLaC"));
    answerFileDialog(folder.path());
    command("Export Matrices");
    EXPECT_EQ(file_size(folder / "H.npy"), 128 + bytesOf(*factorsOf(response()).activations));
}

TEST_F(Files, ExportNeverOverwritesAnInput) {
    drop(*window, {song});
    const std::string before = contentOf(song);
    answerFileDialog(song);
    answerQuestion(QMessageBox::Yes);
    command("Export Sound");
    EXPECT_THAT(message(), says("is also an input"));
    EXPECT_EQ(contentOf(song), before);
}

TEST_F(Files, ProjectComesBackWithItsTakesPositionAndView) {
    drop(*window, {song});
    keepPaper();
    command("Keep as a Take");
    press(Qt::Key_Left);
    click("Heard");
    command("Zoom In");
    answerFileDialog(folder / "work/mine.tessera");
    press(Qt::Key_S, Qt::ControlModifier);
    EXPECT_FALSE(window->isWindowModified());
    const Project saved = engine().document().project();

    open("toy");
    answerFileDialog(folder / "work/mine.tessera");
    press(Qt::Key_O, Qt::ControlModifier);
    EXPECT_EQ(engine().document().project(), saved);
    EXPECT_EQ(text("Position"), "Iteration 19 of 20");
    EXPECT_EQ(window->windowHandle()->title(), "mine — Tessera");
}

TEST_F(Files, MissingSoundsAreNamedAndLocatedTogether) {
    drop(*window, {song, hit});
    saveProject(folder / "mine.tessera", engine().document().project());
    rename(folder / "work", folder / "moved");
    writeWav(folder / "moved/kit/hit.wav", noise(0.5));
    open("toy");
    drop(*window, {folder / "mine.tessera"});
    EXPECT_THAT(message(), says(ui::toQt(songName)));
    answerFileDialog(folder / "moved" / songName);
    click("Offer");
    EXPECT_EQ(response().prepared->recipe.inputs.at("source").front().path, folder / "moved/kit/hit.wav");
    EXPECT_THAT(message(), says("has changed since"));
}

TEST_F(Files, SavingOverAnotherWindowsWorkAsks) {
    const auto path = folder / "shared.tessera";
    saveProject(path, {recipe()});
    drop(*window, {path});
    type("Repetition", "7");
    saveFromElsewhere(path);
    const std::string theirs = contentOf(path);
    answerQuestion(QMessageBox::Cancel);
    command("Save");
    EXPECT_TRUE(window->isWindowModified());
    answerQuestion(QMessageBox::Save);
    answerFileDialog(folder / "mine.tessera");
    command("Save");
    EXPECT_EQ(contentOf(path), theirs);
    EXPECT_EQ(openProject(folder / "mine.tessera", catalogue()).recipe, recipe());

    saveFromElsewhere(folder / "mine.tessera");
    answerQuestion(QMessageBox::Yes);
    command("Save");
    EXPECT_THAT(openProject(folder / "mine.tessera", catalogue()).takes, testing::IsEmpty());
}

TEST_F(Files, RecoveredWorkKnowsWhatItsFileHeld) {
    const auto path = folder / "shared.tessera";
    answerFileDialog(path);
    command("Save");
    const QByteArray stamp = engine().document().stamp();
    type("Repetition", "7");
    const QDir recovery(ui::toQt((platform::userDataFolder() / "Tessera/Tessera/recovery").string()), "*.tessera");
    waitFor([&] { return !QDir(recovery.path(), "*.tessera").isEmpty(); });
    for (const char* suffix : {"", ".origin"}) {
        QFile::copy(recovery.filePath(recovery.entryList().front() + suffix),
                    recovery.filePath("crashed.tessera") + suffix);
    }
    saveFromElsewhere(path);
    open("demo");
    EXPECT_EQ(engine().document().path(), path);
    EXPECT_EQ(engine().document().stamp(), stamp);
    answerQuestion(QMessageBox::Cancel);
    command("Save");
    EXPECT_EQ(openProject(path, catalogue()).takes.size(), 1);
}

TEST_F(Files, OpeningTheProjectAgainShowsWhatWasJustSaved) {
    answerFileDialog(folder / "mine.tessera");
    command("Save");
    type("Repetition", "7");
    answerQuestion(QMessageBox::Save);
    drop(*window, {folder / "mine.tessera"});
    EXPECT_EQ(recipe().settings.number("repetition"), 7);
}

TEST_F(Files, SourceDeletedWhileOpenKeepsTheEditAndCanBeLocatedOrUnticked) {
    const auto other = writeWav(folder / "work/other.wav", tone(400, 0.5));
    drop(*window, {song, hit, other});
    rename(hit, folder / "hit.wav");
    type("Repetition", "7");
    EXPECT_EQ(recipe().settings.number("repetition"), 7);
    EXPECT_EQ(sourceRow(0).text(1), "missing");
    whenDialogOpens("QFileDialog", [](QDialog& dialog) { dialog.reject(); });
    click("Offer");
    EXPECT_THAT(message(), says("hit.wav"));
    answerFileDialog(folder / "hit.wav");
    click("Offer");
    EXPECT_EQ(message(), "");
    EXPECT_EQ(response().run().settings().number("repetition"), 7);

    remove(other);
    untick(1);
    type("Repetition", "8");
    EXPECT_EQ(response().run().settings().number("repetition"), 8);
}

TEST_F(Files, OldProjectWithAMissingSourceKeepsItsNumberedMutesUntilItIsLocated) {
    Project project{.recipe = recipe(), .numberedMutes = {1}};
    project.recipe.inputs = {{"target", {{song}}}, {"source", {{song}, {folder / "gone.wav"}}}};
    saveProject(folder / "old.tessera", project);
    drop(*window, {folder / "old.tessera"});
    type("Repetition", "7");
    command("Save");
    EXPECT_EQ(openProject(folder / "old.tessera", catalogue()).numberedMutes, project.numberedMutes);
    untick(1);
    EXPECT_EQ(response().prepared->inputs.at("source").size(), 1);
    command("Undo");
    answerFileDialog(hit);
    find("Sources input").findChild<QAction*>("Locate")->trigger();
    settle();
    EXPECT_TRUE(recipe().mutes({{"source", 1}}));
    EXPECT_FALSE(recipe().mutes({{"source", 0}}));
}

TEST_F(Files, EachMethodComesBackAsItWasLeftEvenAfterSaving) {
    drop(*window, {song, hit});
    choose("Preset", "Studio");
    type("Repetition", "7");
    const Recipe studio = recipe();
    choose("Method", "Mosaicing vocoder");
    type("Bands", "3");
    const Recipe vocoder = recipe();
    // This method has no sources, so they must be remembered too.
    choose("Method", "NMF Toolbox");
    answerFileDialog(folder / "mine.tessera");
    command("Save");
    open("toy");
    drop(*window, {folder / "mine.tessera"});
    choose("Method", "Let it Bee");
    EXPECT_EQ(recipe(), studio);
    choose("Method", "Mosaicing vocoder");
    EXPECT_EQ(recipe(), vocoder);
}

TEST_F(Files, NewAsksAndStartsAfresh) {
    drop(*window, {song});
    command("Keep as a Take");
    answerQuestion(QMessageBox::Save);
    answerFileDialog(folder / "kept.tessera");
    press(Qt::Key_N, Qt::ControlModifier);
    EXPECT_EQ(openProject(folder / "kept.tessera", catalogue()).takes.size(), 1);
    EXPECT_EQ(recipe(), exampleRecipe("demo"));
    EXPECT_TRUE(engine().document().path().empty() && engine().document().project().takes.empty());
}

TEST_F(Files, HeldKeyKeepsOneTakeButGoesOnStepping) {
    const auto hold = [this](Qt::Key key, Qt::KeyboardModifiers modifiers) {
        for (int time = 0; time < 3; ++time) {
            QTest::simulateEvent(&plots(), true, key, modifiers, {}, time > 0);
            settle();
        }
    };
    hold(Qt::Key_Left, {});
    EXPECT_EQ(text("Position"), "Iteration 17 of 20");
    hold(Qt::Key_K, Qt::ControlModifier);
    EXPECT_EQ(engine().document().project().takes.size(), 1);
}

TEST_F(Files, DeleteRemovesTheClickedSourceOrTakeAndOtherKeysStillWork) {
    drop(*window, {song, hit, song});
    // The warning that a source is the target lies over the offer.
    click("Dismiss");
    keepPaper();
    clickFirstRow(find<QTreeView>("Sources list"));
    press(Qt::Key_Left);
    EXPECT_EQ(text("Position"), "Iteration 19 of 20");
    press(Qt::Key_Delete);
    EXPECT_EQ(recipe().inputs.at("source"), std::vector<Input>{{song}});
    command("Keep as a Take");
    clickFirstRow(find<QListWidget>("Take list"));
    press(Qt::Key_Delete);
    EXPECT_THAT(engine().document().project().takes, testing::IsEmpty());
    EXPECT_EQ(recipe().inputs.at("source"), std::vector<Input>{{song}});
}

TEST_F(Files, ClosingWithChangesAsks) {
    type("Repetition", "7");
    answerQuestion(QMessageBox::Cancel);
    EXPECT_FALSE(window->close());
    answerQuestion(QMessageBox::Save);
    answerFileDialog(folder / "kept.tessera");
    EXPECT_TRUE(window->close());
    EXPECT_EQ(openProject(folder / "kept.tessera", catalogue()).recipe.settings.number("repetition"), 7);
}

TEST_F(Files, CrashIsRecoveredAtTheNextStart) {
    type("Repetition", "7");
    const QDir recovery(ui::toQt((platform::userDataFolder() / "Tessera/Tessera/recovery").string()), "*.tessera");
    waitFor([&] { return !QDir(recovery.path(), "*.tessera").isEmpty(); });
    // A crash leaves the copy without anyone holding its lock.
    QFile::copy(recovery.filePath(recovery.entryList().front()), recovery.filePath("crashed.tessera"));
    open("demo");
    EXPECT_EQ(recipe().settings.number("repetition"), 7);
    EXPECT_THAT(message(), says("not saved"));
    EXPECT_TRUE(window->isWindowModified());
    open("demo");
    EXPECT_EQ(recipe(), exampleRecipe("demo"));
}

} // namespace tessera::test
