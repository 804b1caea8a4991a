#include "tests/support/Printing.h"
#include "tests/support/Rows.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {

using Parts = WindowTest;

namespace {

/// A target of three notes, and a folder with a source for each. The middle one is muted.
class Mutes : public WindowTest {
protected:
    Mutes() {
        writeWav(folder / "kit/a.wav", tone(300, 0.6));
        writeWav(folder / "kit/b.wav", tone(700, 0.6));
        writeWav(folder / "kit/c.wav", tone(1500, 0.6));
        Recipe notes = exampleRecipe("demo");
        notes.inputs = {
            {"target", {{writeWav(folder / "song.wav", inTurn({tone(300, 1), tone(700, 1), tone(1500, 1)}))}}},
            {"source", {{folder / "kit"}}}};
        restart({notes}, folder / "song.tessera");
        settle();
        click("Solo and mute");
        find<QListWidget>("Part list").item(1)->setCheckState(Qt::Unchecked);
        settle();
    }

    [[nodiscard]] const Sound& heard() const { return *engine().playback().chosen()->sound; }

    /// Other sources leak a little into the note of b. A tenth of the level of c is well between that and b itself.
    static bool lacksB(const Sound& sound) { return rmsOf(sound, {1.3, 1.7}) < 0.1 * rmsOf(sound, {2.3, 2.7}); }
};

} // namespace

TEST_F(Mutes, FollowTheirFileWhenAnEarlierSourceIsUntickedAndAreExportedWithTheRecipe) {
    Row(find<QTreeView>("Sources list"), 0).child(0).setTick(Qt::Unchecked);
    waitFor([&] { return recipe().editOf({"source", 0, "a.wav"}).excluded; });
    command("Embed the Project in Sounds");
    answerFileDialog(folder / "out.wav", "Float WAV");
    command("Export Sound");
    EXPECT_TRUE(lacksB(heard()));
    EXPECT_TRUE(identical(readBack(folder / "out.wav").samples, heard().samples));
    EXPECT_EQ(find<QListWidget>("Part list").item(0)->checkState(), Qt::Unchecked);
    EXPECT_THAT(contentOf(folder / "out.wav"), testing::HasSubstr(recipeComment(recipe(), {}, folder / "out.wav")));
    EXPECT_EQ(projectFromJson(recipeComment(recipe(), {}, folder / "out.wav"), folder.path(), catalogue()).recipe,
              recipe());
}

TEST_F(Mutes, AreAskedAboutOnQuitAndFollowTheirFileWhenTheFolderGrows) {
    answerQuestion(QMessageBox::Save);
    EXPECT_TRUE(window->close());
    writeWav(folder / "kit/0 first.wav", tone(3000, 0.6));
    restart(openProject(folder / "song.tessera", catalogue()), folder / "song.tessera");
    settle();
    EXPECT_EQ(response().run().as<MadeOfParts>().parts().size(), 4);
    EXPECT_TRUE(lacksB(heard()));
}

TEST_F(Mutes, AreUndoneAndEachComparedTakeHasItsOwn) {
    const Matrix muted = heard().samples;
    command("Undo");
    EXPECT_FALSE(lacksB(heard()) || window->isWindowModified());
    EXPECT_EQ(find<QListWidget>("Part list").item(1)->checkState(), Qt::Checked);
    const Matrix whole = heard().samples;
    command("Redo");
    command("Keep as a Take");
    window->findChild<QListWidget*>("Part list")->item(1)->setCheckState(Qt::Checked);
    click("Compare");
    press(Qt::Key_2);
    EXPECT_TRUE(identical(heard().samples, muted));
    press(Qt::Key_3);
    EXPECT_TRUE(identical(heard().samples, whole));
}

TEST_F(Parts, AreSoloedMutedExportedAndSentOn) {
    open("notes");
    click("Solo and mute");
    find<QListWidget>("Part list").setCurrentRow(2, QItemSelectionModel::ClearAndSelect);
    click("Solo");
    EXPECT_NEAR(peakHertz(*engine().playback().chosen()->sound, {4.1, 4.9}), 392, 3);
    find<QListWidget>("Part list").item(0)->setCheckState(Qt::Checked);
    settle();
    EXPECT_THAT(recipe().editOf({"target"}).mutedParts, testing::ElementsAre("pitch 64"));
    EXPECT_GT(rmsOf(*engine().playback().chosen()->sound, {0.3, 0.8}),
              20 * rmsOf(*engine().playback().chosen()->sound, {1.3, 1.5}));
    whenDialogOpens("tessera::ui::OptionsDialog", [](QDialog& dialog) { dialog.accept(); });
    answerFileDialog(folder.path());
    click("Export stems…");
    EXPECT_TRUE(exists(folder / "03-G4.wav"));
    answerFileDialog(folder / "sent.wav");
    command("Sources of Let it Bee");
    EXPECT_EQ(panel("source").subject, "sent.wav");
    EXPECT_LT(relativeError(readBack(folder / "sent.wav").samples, readBack(folder / "03-G4.wav").samples), 1e-5);
}

TEST_F(Parts, UpdatesOfWAndHAreSeparateStepsThatTheInspectorExplains) {
    open("drums");
    press(Qt::Key_Left, Qt::ShiftModifier);
    QTest::mouseClick(&plots(), Qt::LeftButton, {}, pixelOf("templates", 2, 200));
    settle();
    const Cell cell = response().inspection->cell;
    EXPECT_THAT(
        text("Arithmetic").toStdString(),
        testing::EndsWith("= " + formatSignificant(factorsOf(response()).templates->at(cell.row, cell.column))));
    EXPECT_EQ(text("Picked sound"), "Part snare");
    click("Residual");
    EXPECT_EQ(panel("target").legend.size(), 2);
}

TEST_F(Parts, BothStagesOfARetilingAreOnTheTimelineAndATileIsHeardAtAClick) {
    open("tiles");
    EXPECT_EQ(text("Position"), "Mosaic, iteration 30 of 30");
    QTest::mouseClick(&plots(), Qt::LeftButton, {}, pixelOf("tiles", 3, 440));
    // There is no sound card, and it says so as soon as something is to be heard.
    waitFor([&] { return !message().isEmpty(); });
    EXPECT_THAT(response().inspection->soundName, testing::StartsWith("Tile 3"));
    press(Qt::Key_Home);
    EXPECT_EQ(text("Position"), "Tiles, iteration 0 of 30");
    EXPECT_EQ(panel("target").title, "Source V");
}

TEST_F(Parts, ClickedPickShowsItsCostMatricesAndPath) {
    open("vocoder");
    command("Inspector");
    click("Pick the largest cell");
    const Matrix& global = panel("global").map->raster->values();
    EXPECT_THAT(text("Arithmetic"), says(QString::fromStdString("C(2, 2) = " + formatSignificant(global(1, 1)))));
    EXPECT_EQ(panel("local").curves.front().x.back(), 2);
}

TEST_F(Parts, SourcesShowTheirSharesAndAreMutedTrimmedBannedAndSwapped) {
    open("studio");
    type("Pitch range", "0");
    const auto song = writeWav(folder / "song.wav", inTurn({tone(300, 1.5), tone(900, 0.5)}));
    writeWav(folder / "kit/high.wav", tone(900, 1));
    writeWav(folder / "kit/low.wav", tone(300, 3));
    drop(*window, {song, folder / "kit"});
    const Row kit(find<QTreeView>("Sources list"), 0);
    EXPECT_EQ(kit.text(1), "4.0 s");
    EXPECT_NEAR(kit.child(1).text(2).chopped(1).toInt(), 75, 4);

    QTest::mouseClick(&plots(), Qt::LeftButton, {}, pixelOf("mosaic", 0.7, 440));
    settle();
    EXPECT_THAT(text("Picked sound"), says("low.wav"));
    click("Ban this stretch");
    const Project banned = engine().document().project();
    EXPECT_EQ(banned.recipe.editOf({"source", 0, "low.wav"}).banned.size(), 1);
    EXPECT_EQ(projectFromJson(projectToJson(banned, folder.path()), folder.path(), catalogue()), banned);
    command("Undo");
    EXPECT_TRUE(recipe().inputs.at("source").front().edits.empty());

    const SharedRecording decoded = response().prepared->decoded.at("source").front().recording;
    kit.child(1).setTick(Qt::Unchecked);
    waitFor([&] { return panel("source").subject == "high.wav"; });
    EXPECT_EQ(response().prepared->decoded.at("source").front().recording, decoded);

    whenDialogOpens("QDialog", [&](QDialog& dialog) {
        find<QDoubleSpinBox>("From", &dialog).setValue(1.25);
        dialog.accept();
    });
    find("Target input").findChild<QAction*>("Trim")->trigger();
    settle();
    EXPECT_NEAR(engine().playback().chosen()->sound->seconds(), 0.75, 1e-3);
    find("Target input").findChild<QAction*>("Swap Target and Source")->trigger();
    settle();
    EXPECT_EQ(panel("target").subject, "high.wav");
    EXPECT_EQ(panel("source").subject, "song.wav");
}

} // namespace tessera::test
