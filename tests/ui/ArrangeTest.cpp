#include "tests/support/Pieces.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"
#include "ui/arrange/ArrangeWorkspace.h"
#include "ui/arrange/PieceView.h"

namespace tessera::test {
namespace {

/// The small piece, open in the Arrange workspace.
class ArrangeWindow : public WindowTest {
protected:
    ArrangeWindow() {
        restart({smallPieceIn(folder)}, file);
        settle();
        press(Qt::Key_F6);
    }

    ui::PieceView& timeline() { return find<ui::PieceView>("Piece"); }
    ui::Arranger& arranger() { return *window->findChild<ui::Arranger*>(); }
    QTreeWidget& library() { return find<QTreeWidget>("Library"); }
    const KeptGrains& kept() { return *arranger().kept(); }
    SharedSound heard() { return engine().playback().chosen()->sound; }

    QPoint pixelIn(QRect ui::PieceLayout::*row, double seconds) {
        const ui::PieceLayout layout = timeline().pieceLayout();
        return {qRound(layout.xOf(seconds)), (layout.*row).center().y()};
    }

    QPoint pixelOfGrainAt(double seconds) {
        const Index lane = timeline().lanes().laneOf(grainAt(kept(), seconds)->grain.sound);
        return {pixelIn(&ui::PieceLayout::lanes, seconds).x(), timeline().pieceLayout().laneRect(lane).center().y()};
    }

    void drag(QPoint from, QPoint to) {
        QTest::mousePress(timeline().viewport(), Qt::LeftButton, {}, from);
        QTest::mouseRelease(timeline().viewport(), Qt::LeftButton, {}, to);
        settle();
    }

    void clickAt(QPoint pixel) { drag(pixel, pixel); }

    QTreeWidgetItem& row(const QString& name) { return *library().findItems(name, Qt::MatchRecursive).at(0); }

    /// What the window plays is what `tessera render` makes of the document.
    void expectSoundOfDocument() { EXPECT_EQ(changedSeconds(*heard(), *Trial(recipe()).end().result()), std::nullopt); }

    std::filesystem::path file = folder / "piece.tessera";
};

} // namespace

TEST_F(WindowTest, ArrangeSaysWhyThereAreNoGrainsAndOffersThem) {
    open("demo");
    click("Arrange");
    EXPECT_THAT(text("Why there are no grains"), says("frames"));
    click("Get grains");
    EXPECT_EQ(recipe().preset, "studio");
    EXPECT_FALSE(find<ui::PieceView>("Piece").lanes().all().empty());
    click("Explore");
    EXPECT_TRUE(plots().isVisible());
    EXPECT_TRUE(find("Recipe").isVisible());
}

TEST_F(ArrangeWindow, LookingChangesNothing) {
    clickAt(pixelOfGrainAt(4.2));
    waitFor([&] { return !arranger().isSeekingAlternatives(); });
    EXPECT_GE(find<QListWidget>("Next best").count(), 2);
    clickAt(pixelIn(&ui::PieceLayout::target, 6));
    EXPECT_NEAR(arranger().playheadSeconds(), 6, timeline().pieceLayout().secondsPerPixel());
    command("Zoom In");
    EXPECT_DOUBLE_EQ(timeline().pieceLayout().visibleSeconds.length(), 4);
    command("Show All");
    EXPECT_DOUBLE_EQ(timeline().pieceLayout().visibleSeconds.length(), 8);
    EXPECT_FALSE(engine().document().isModified());
}

TEST_F(ArrangeWindow, EachEditOfAGrainIsHeardAndUndoneByItself) {
    const std::vector<std::function<void()>> edits{
        [&] { press(Qt::Key_Delete); }, [&] { find<QSlider>("Grain level").setValue(-9); },
        [&] { drag(pixelOfGrainAt(4.2), pixelOfGrainAt(4.2) + QPoint(40, 0)); }, [&] { click("Ban"); },
        [&] {
            waitFor([&] { return !arranger().alternatives().empty(); });
            find<QListWidget>("Next best").setCurrentRow(0);
            click("Swap");
        }};
    const SharedSound before = heard();
    for (Index number = 0; number < edits.size(); ++number) {
        SCOPED_TRACE(number);
        clickAt(pixelOfGrainAt(4.2));
        edits[number]();
        settle();
        const SharedSound edited = heard();
        EXPECT_NE(changedSeconds(*before, *edited), std::nullopt);
        expectSoundOfDocument();
        command("Undo");
        EXPECT_FALSE(engine().document().isModified());
        command("Redo");
        EXPECT_EQ(changedSeconds(*edited, *heard()), std::nullopt);
        command("Undo");
        EXPECT_EQ(changedSeconds(*before, *heard()), std::nullopt);
    }
}

TEST_F(ArrangeWindow, ASectionTakesItsOwnSoundsAndItsLockRefusesEdits) {
    QTest::mouseDClick(timeline().viewport(), Qt::LeftButton, {}, pixelIn(&ui::PieceLayout::sections, 4));
    settle();
    ASSERT_EQ(recipe().piece.sections.size(), 2U);
    find<QLineEdit>("Find a sound").setText("C.W");
    EXPECT_TRUE(row("a.wav").isHidden());
    click("Only these");
    EXPECT_EQ(soundsWithin(kept(), {4.1, 8}), std::set<std::string>{"c.wav"});
    EXPECT_EQ(row("sub").text(1), "100%");
    EXPECT_THAT(soundsWithin(kept(), {0, 3.9}), testing::Contains("a.wav"));
    click("Locked");
    const Recipe locked = recipe();
    arranger().selectGrain(grainAt(kept(), 6.2));
    timeline().setFocus();
    press(Qt::Key_Delete);
    EXPECT_EQ(recipe(), locked);
    EXPECT_THAT(message(), says("locked"));
    expectSoundOfDocument();
}

TEST_F(ArrangeWindow, ASoundIsDraggedFromTheLibraryAndABanIsTakenBack) {
    library().setCurrentItem(&row("c.wav"));
    const std::unique_ptr<QMimeData> carried(library().model()->mimeData({library().currentIndex()}));
    const QPoint place = pixelIn(&ui::PieceLayout::lanes, 2.3);
    QDragEnterEvent enter(place, Qt::CopyAction, carried.get(), Qt::LeftButton, {});
    QApplication::sendEvent(timeline().viewport(), &enter);
    QDropEvent dropped(place, Qt::CopyAction, carried.get(), Qt::LeftButton, {});
    QApplication::sendEvent(timeline().viewport(), &dropped);
    settle();
    EXPECT_EQ(soundsWithin(kept(), {2.5, 4.5}), std::set<std::string>{"c.wav"});
    EXPECT_TRUE(find<QCheckBox>("Pinned").isChecked());

    library().setCurrentItem(&row("a.wav"));
    click("Ban this sound");
    EXPECT_THAT(soundsWithin(kept(), {0, 8}), testing::Not(testing::Contains("a.wav")));
    auto& marks = find<QListWidget>("Bans and favours");
    EXPECT_THAT(marks.item(0)->text(), says("Ban: a.wav"));
    marks.setCurrentRow(0);
    click("Take back");
    EXPECT_THAT(recipe().inputs.at("source").front().edits, testing::IsEmpty());
}

TEST_F(ArrangeWindow, ACurveIsDrawnAndSavedWithTheRestAndReopensInArrange) {
    clickAt(pixelIn(&ui::PieceLayout::curve, 2));
    clickAt(pixelIn(&ui::PieceLayout::curve, 6) - QPoint(0, 15));
    ASSERT_EQ(recipe().piece.curve.size(), 2U);
    EXPECT_GT(recipe().piece.curve[1].value, recipe().piece.curve[0].value);
    const Recipe drawn = recipe();
    const SharedSound saved = heard();
    command("Save");
    std::filesystem::copy_file(folder / "song.wav", folder / "library/new.wav");
    restart(openProject(file, catalogue()), file);
    settle();
    EXPECT_EQ(recipe().piece.curve, drawn.piece.curve);
    EXPECT_EQ(changedSeconds(*saved, *heard()), std::nullopt);
    EXPECT_EQ(row("new.wav").text(1), "");
    EXPECT_EQ(message(), "");

    press(Qt::Key_F6);
    EXPECT_EQ(changedSeconds(*saved, *heard()), std::nullopt);
    press(Qt::Key_Home);
    EXPECT_EQ(response().position, 0U);
    EXPECT_FALSE(engine().document().isModified());
}

TEST_F(ArrangeWindow, ATakeKeepsItsGrainsAndComesBackWithoutSolving) {
    const SharedSound taken = heard();
    command("Keep as a Take");
    std::filesystem::copy_file(folder / "song.wav", folder / "library/new.wav");
    command("Solve Again");
    EXPECT_THAT(soundsWithin(kept(), {0, 8}), testing::Contains("new.wav"));
    click("Go back to it");
    EXPECT_EQ(changedSeconds(*taken, *heard()), std::nullopt);
    EXPECT_EQ(response().run().lastPosition(), 0U);
}

TEST_F(ArrangeWindow, NeitherPastingNorADroppedPictureTakesThePieceAway) {
    const Recipe before = recipe();
    QGuiApplication::clipboard()->setText("1\t2\n3\t4");
    press(Qt::Key_V, Qt::ControlModifier);
    drop(*window, {writeText(folder / "cover.png", "")});
    EXPECT_EQ(recipe(), before);
    EXPECT_THAT(message(), says("Arrange takes sounds"));
}

TEST_F(ArrangeWindow, AFoldersNameFindsItsSoundsAndOnlyTheseNeverLeavesNone) {
    const Recipe before = recipe();
    for (const char* words : {"library", "nothing is called so"}) {
        find<QLineEdit>("Find a sound").setText(words);
        click("Only these");
        EXPECT_EQ(recipe(), before) << words;
    }
    EXPECT_THAT(message(), says("no sound to play"));
    find<QLineEdit>("Find a sound").setText("library sub");
    click("Only these");
    EXPECT_EQ(soundsWithin(kept(), {0, 8}), std::set<std::string>{"c.wav"});
}

TEST_F(ArrangeWindow, AnotherTargetSaysThatTheSectionsHaveGone) {
    arranger().splitAt(4);
    settle();
    drop(*window, {writeWav(folder / "other.wav", tone(300, 1))});
    EXPECT_THAT(message(), says("Undo brings them back"));
    command("Undo");
    EXPECT_EQ(recipe().piece.sections.size(), 2U);
}

TEST_F(ArrangeWindow, CollectingSavesAProjectThatNeedsNoLibrary) {
    const SharedSound before = heard();
    const std::vector<Input> library = recipe().inputs.at("source");
    command("Collect Sounds");
    emit window->findChild<QMenu*>("Open Recent")->aboutToShow();
    command("piece (before collecting).tessera");
    EXPECT_EQ(recipe().inputs.at("source"), library);
    std::filesystem::remove_all(folder / "library");
    std::filesystem::remove(folder / "song.wav");
    restart(openProject(file, catalogue()), file);
    settle();
    EXPECT_EQ(changedSeconds(*before, *heard()), std::nullopt);
}

TEST_F(ArrangeWindow, CancellingAnEditTakesItBack) {
    const Recipe before = recipe();
    const SharedSound sound = heard();
    arranger().setCurve({{0, 1}});
    engine().cancel();
    settle();
    EXPECT_EQ(recipe(), before);
    EXPECT_EQ(heard(), sound);
}

} // namespace tessera::test
