#include "core/base/Text.h"
#include "core/storage/lessons/Packing.h"
#include "tests/support/Clipping.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"
#include "ui/controls/Equation.h"
#include "ui/lessons/MarkdownLabel.h"
#include "ui/lessons/Pictures.h"

// The window as a lecturer and a student use it, on a screen of 1366 by 768.

namespace tessera::test {
namespace {

std::string pngOf(QColor colour, QSize size = {40, 40}) {
    QImage image(size, QImage::Format_RGB32);
    image.fill(colour);
    QBuffer file;
    image.save(&file, "PNG");
    return file.data().toStdString();
}

bool showsColour(QWidget& widget, QColor colour) {
    const QImage image = widget.grab().toImage().convertToFormat(QImage::Format_RGB32);
    const std::span pixels(reinterpret_cast<const QRgb*>(image.constBits()), image.sizeInBytes() / sizeof(QRgb));
    return std::ranges::count(pixels, colour.rgb()) > 0;
}

QString glyphsOf(const QString& tex) {
    QString text;
    const ui::Equation equation(tex, 20);
    for (const ui::Equation::Glyphs& run : equation.box().glyphs) {
        text += run.text;
    }
    return text;
}

class Teaching : public WindowTest {
protected:
    Teaching() { open("toy"); }

    static Project toyAt(Index iteration) { return {exampleRecipe("toy"), {"", iteration, "H"}}; }

    /// Three pages, of which the second has a question.
    static Lesson toyLesson() {
        return {"Toy",
                {{.title = "One", .text = "First words", .controls = {"repetition"}, .project = toyAt(1)},
                 {"Two",
                  "Second words",
                  "Which?",
                  {"This", "That, in words that are too many for one line of the dock"},
                  2,
                  {},
                  toyAt(2)},
                 {.title = "Three", .project = toyAt(3)}}};
    }

    void begin(const Lesson& lesson, const std::string& name = "toy.lesson") {
        saveLesson(folder / name, lesson);
        drop(*window, {folder / name});
    }

    /// The demo, stopped at its start.
    void launch() {
        restart({exampleRecipe("demo")});
        press(Qt::Key_Home);
    }

    QString title() { return find<QLabel>("Page title").accessibleDescription(); }
    Index iteration() { return response().steps()[response().position].iteration; }
    bool shows(const QString& name) {
        const QList<QWidget*> widgets = window->findChildren<QWidget*>(name);
        return std::ranges::any_of(widgets, [](const QWidget* widget) { return !widget->visibleRegion().isEmpty(); });
    }
    QRect placeOf(const QWidget& widget) { return {widget.mapTo(window.get(), QPoint()), widget.size()}; }

    QPoint middleOf(const std::string& panelId) {
        letLayoutsSettle();
        return plots().projectionOf(panelId).area.center().toPoint();
    }
    void pickACell() {
        QTest::mouseClick(&plots(), Qt::LeftButton, {}, middleOf("activations"));
        settle();
        letLayoutsSettle();
    }
    /// Its entries are made when it opens.
    void chooseFromPanels(const QString& entry) {
        emit window->findChild<QMenu*>("Panels")->aboutToShow();
        command(entry);
    }
    void wordPage(const QString& words, const QString& question = {}) {
        whenDialogOpens("QDialog", [=, this](QDialog& dialog) {
            find<QPlainTextEdit>("Text", &dialog).setPlainText(words);
            find<QLineEdit>("Question", &dialog).setText(question);
            dialog.accept();
        });
    }
};

} // namespace

TEST_F(Teaching, ClickerStopsAtTheQuestionAndAtItsAnswerBothWays) {
    begin(toyLesson());
    const std::vector<std::pair<QString, Index>> stops{
        {"One", 1}, {"What do you expect?", 1}, {"Two", 2}, {"Three", 3}};
    for (const auto& stop : stops) {
        EXPECT_EQ(std::pair(title(), iteration()), stop);
        press(Qt::Key_PageDown);
    }
    for (const auto& stop : std::vector(stops.rbegin(), stops.rend())) {
        EXPECT_EQ(std::pair(title(), iteration()), stop);
        press(Qt::Key_PageUp);
    }
    click("Next");
    click("Next");
    EXPECT_THAT(text("Verdict"), says("The answer:</strong> That"));
    for (const auto& [choice, verdict] : {std::pair("Choice 1", "In fact:"), std::pair("Choice 2", "Yes:")}) {
        click("Back");
        click(choice);
        EXPECT_THAT(text("Verdict"), says(verdict));
    }
}

TEST_F(Teaching, ClickerTurnsPastAFocusedControlAndScrollsALongPageFirst) {
    Lesson lesson = toyLesson();
    lesson.pages[0].text = QString("A line\n\n").repeated(40).toStdString();
    begin(lesson);
    letLayoutsSettle();
    find("Repetition slider").setFocus();
    EXPECT_FALSE(shows("Repetition slider"));
    bool sawTheEnd = false;
    for (int presses = 0; presses < 5 && title() == "One"; ++presses) {
        sawTheEnd = shows("Repetition slider");
        press(Qt::Key_PageDown);
        EXPECT_EQ(recipe(), exampleRecipe("toy"));
    }
    EXPECT_TRUE(sawTheEnd);
    EXPECT_EQ(title(), "What do you expect?");
}

TEST_F(Teaching, AClickedListLeavesTheKeysToTheWindowAfterADialog) {
    press(Qt::Key_K, Qt::ControlModifier);
    find("Take list").setFocus(Qt::MouseFocusReason);
    command("Manual");
    QWidget* dialog = find("Contents").window();
    dialog->activateWindow();
    waitFor([dialog] { return dialog->isActiveWindow(); });
    find("Contents").setFocus(Qt::TabFocusReason);
    dialog->close();
    press(Qt::Key_Home);
    EXPECT_TRUE(find("Take list").hasFocus());
    EXPECT_THAT(text("Position"), says("Iteration 1 of"));
}

TEST_F(Teaching, LastPageLeadsToTheNextLessonAndBack) {
    saveLesson(folder / "Second.lesson", {"Second", {{.title = "On", .project = toyAt(4)}}, {}, "Absent.lesson"});
    begin({"First", {{.title = "Only", .project = toyAt(1)}}, {}, "Second.lesson"});
    click("Next lesson");
    EXPECT_EQ(title(), "On");
    press(Qt::Key_PageDown);
    EXPECT_THAT(message(), says("Absent.lesson"));
    press(Qt::Key_PageUp);
    EXPECT_EQ(title(), "Only");
}

TEST_F(Teaching, NoDockCoversTheLessonAndTheInspectorGoesWithItsPage) {
    begin(toyLesson());
    command("Takes");
    pickACell();
    EXPECT_TRUE(shows("Page text") && shows("Arithmetic"));
    command("Takes");
    EXPECT_TRUE(shows("Page text") && shows("Take list")) << "its key brings a dock forward from behind another";
    pickACell();
    EXPECT_TRUE(shows("Arithmetic"));
    wordPage("Look at this cell");
    command("Add This State as a Page");
    press(Qt::Key_PageUp);
    EXPECT_FALSE(shows("Inspector"));
    press(Qt::Key_PageDown);
    letLayoutsSettle();
    EXPECT_TRUE(shows("Page text") && shows("Arithmetic"));
}

TEST_F(Teaching, FileOpenTakesALessonAndAClosedOneStaysClosed) {
    saveLesson(folder / "toy.lesson", toyLesson());
    answerFileDialog(folder / "toy.lesson");
    command("Open");
    EXPECT_EQ(title(), "One");
    click("Close the lesson");
    press(Qt::Key_PageDown);
    press(Qt::Key_F5);
    EXPECT_FALSE(shows("Lesson"));
    EXPECT_TRUE(shows("Polyphony slider"));
    press(Qt::Key_L, Qt::ControlModifier);
    EXPECT_EQ(title(), "One");

    saveProject(folder / "other.tessera", toyAt(5));
    drop(*window, {folder / "other.tessera"});
    press(Qt::Key_F5);
    press(Qt::Key_PageDown);
    EXPECT_FALSE(shows("Lesson"));
    EXPECT_EQ(engine().document().path(), folder / "other.tessera");
}

TEST_F(Teaching, SoundThatWasLocatedStaysLocatedOnEveryPage) {
    Lesson lesson = toyLesson();
    for (Lesson::Page& page : lesson.pages) {
        page.project.recipe.inputs["target"] = {{folder / "gone/song.wav"}};
    }
    begin(lesson);
    const auto found = writeWav(folder / "found/song.wav", tone(300, 0.05));
    answerFileDialog(found);
    click("Offer");
    EXPECT_FALSE(shows("Return to the page"));
    for (int turn = 0; turn < 3; ++turn) {
        press(Qt::Key_PageDown);
        EXPECT_EQ(response().recipe.inputs.at("target").front().path, found);
        EXPECT_EQ(message(), "");
    }
}

TEST_F(Teaching, StudentLeavesThePathAndComesBack) {
    begin(toyLesson());
    EXPECT_FALSE(shows("Polyphony slider"));
    type("Repetition", "4");
    click("All settings");
    letLayoutsSettle();
    EXPECT_TRUE(shows("Page text") && shows("Method"));
    EXPECT_EQ(response().run().settings().number("repetition"), 4);
    click("Return to the page");
    EXPECT_EQ(recipe(), exampleRecipe("toy"));
}

TEST_F(Teaching, PresentingFillsTheScreenAndLeavesThePlotsMostOfIt) {
    begin(toyLesson());
    press(Qt::Key_F5);
    letLayoutsSettle();
    EXPECT_TRUE(window->isFullScreen());
    EXPECT_EQ(window->menuBar()->height(), 0);
    EXPECT_GT(plots().styledView().style.fontPixels, 11);
    EXPECT_GT(plots().width(), 0.7 * 1366);
    press(Qt::Key_PageDown);
    EXPECT_EQ(title(), "What do you expect?") << "the menus' keys still work";
    press(Qt::Key_Escape);
    letLayoutsSettle();
    EXPECT_FALSE(window->isFullScreen());
    EXPECT_EQ(plots().styledView().style.fontPixels, 11);
    EXPECT_GT(window->menuBar()->height(), 0);
}

TEST_F(Teaching, EverythingFitsTheScreenWhateverIsOpen) {
    const auto expectFit = [this](const char* state) {
        EXPECT_EQ(clippedTextsIn(*window).join(" | "), "") << state;
        EXPECT_EQ(window->size(), QSize(1366, 768)) << state;
        EXPECT_GT(plots().width(), 540) << state;
    };
    for (const char* typeCommand : {"Show All", "Large Type", "Present"}) {
        SCOPED_TRACE(typeCommand);
        open("toy");
        command(typeCommand);
        pickACell();
        expectFit("the inspector");
        for (const char* part : {"Arithmetic", "Cells before", "Cells after"}) {
            EXPECT_EQ(find(part).visibleRegion().boundingRect(), find(part).rect()) << part;
        }
        begin(toyLesson());
        press(Qt::Key_PageDown);
        pickACell();
        expectFit("a question and the inspector");
        for (const char* dock : {"Takes", "Parts", "All Settings"}) {
            command(dock);
            expectFit(dock);
        }
    }
}

TEST_F(Teaching, SettingsGiveWayToADockInLargeTypeAndComeBack) {
    command("Large Type");
    command("Inspector");
    EXPECT_FALSE(shows("Method"));
    command("All Settings");
    letLayoutsSettle();
    EXPECT_TRUE(shows("Method") && !shows("Inspector"));
}

TEST_F(Teaching, LessonOfAnEarlierLayoutMovesOutFromUnderTheInspector) {
    QMainWindow old;
    for (const char* name : {"Inspector", "Lesson"}) {
        auto* dock = new QDockWidget;
        dock->setObjectName(name);
        old.addDockWidget(Qt::RightDockWidgetArea, dock);
    }
    old.tabifyDockWidget(old.findChild<QDockWidget*>("Inspector"), old.findChild<QDockWidget*>("Lesson"));
    QSettings().setValue("docks", old.saveState());
    open("toy");
    EXPECT_TRUE(shows("Method") && shows("Timeline") && !shows("Lesson"));
    begin(toyLesson());
    pickACell();
    EXPECT_LT(placeOf(find("Lesson")).right(), placeOf(plots()).left());
}

TEST_F(Teaching, AnyPanelFillsThePlotsAndComesBack) {
    const auto expectAlone = [this](const std::string& id) {
        letLayoutsSettle();
        EXPECT_THAT(idsInReadingOrder(plots().styledView().view), testing::ElementsAre(id));
        EXPECT_GT(plots().projectionOf(id).area.height(), 0.75 * plots().height()) << id;
    };
    const std::vector<std::string> ids = idsInReadingOrder(plots().styledView().view);
    for (const std::string& id : ids) {
        QTest::mouseMove(&plots(), middleOf(id));
        click("Enlarge this panel");
        expectAlone(id);
        click("All panels");
        EXPECT_EQ(idsInReadingOrder(plots().styledView().view), ids);
    }
    press(Qt::Key_F);
    expectAlone("activations");
    pickACell();
    EXPECT_TRUE(shows("Arithmetic"));
    press(Qt::Key_Escape);
    chooseFromPanels("Enlarge Source W");
    expectAlone("source");
}

TEST_F(Teaching, PageKeepsThePanelsSquareCellsAndPointersThatWereOnShow) {
    chooseFromPanels("Source W");
    command("Square Cells");
    command("Point at a Place");
    whenDialogOpens("QInputDialog", [](QDialog& dialog) {
        dialog.findChild<QLineEdit*>()->setText("A diagonal");
        dialog.accept();
    });
    const QPoint middle = middleOf("activations");
    const QPointF place = plots().projectionOf("activations").placeAt(middle);
    dragInPlots(middle - QPoint(20, 20), middle + QPoint(20, 20));
    wordPage("First <b>");
    answerFileDialog(folder / "Mine.lesson");
    command("New Lesson from This State");
    press(Qt::Key_Home);
    wordPage("Second", "Why?");
    command("Add This State as a Page");

    open("toy");
    drop(*window, {folder / "Mine.lesson"});
    EXPECT_THAT(text("Page text"), says("First &lt;b&gt;"));
    EXPECT_EQ(findPanel(plots().styledView().view, "source"), nullptr);
    EXPECT_TRUE(panel("activations").squareCells);
    EXPECT_EQ(panel("activations").labels.at(0).text, "A diagonal");
    const Mark box = panel("activations").marks.at(0);
    EXPECT_TRUE(box.x.value().low < place.x() && place.x() < box.x.value().high);
    EXPECT_TRUE(box.y.value().low < place.y() && place.y() < box.y.value().high);
    click("Next");
    EXPECT_EQ(iteration(), 5);
    click("Show me");
    EXPECT_EQ(response().position, 0);
}

TEST_F(Teaching, ListOfPagesJumpsAndReordersAndAPackedLessonStaysPacked) {
    Lesson lesson = toyLesson();
    lesson.pages[2].project.recipe.inputs["target"] = {{writeWav(folder / "own/song.wav", tone(300, 0.05))}};
    begin(lesson);
    answerFileDialog(folder / "packed.lesson");
    command("Pack with Its Sounds");
    EXPECT_THAT(message(), says("holds the lesson and song.wav"));
    remove_all(folder / "own");

    drop(*window, {folder / "packed.lesson"});
    click("Pages");
    auto& list = find<QListWidget>("Page list");
    letLayoutsSettle();
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(list.item(2)).center());
    settle();
    EXPECT_EQ(response().recipe.inputs.at("target").front().name(), "song.wav");
    click("Move up");
    // What a drag does.
    list.model()->moveRow({}, 0, {}, 3);
    waitFor([&list] { return list.item(0)->text() == "1. Three"; });
    EXPECT_TRUE(isPackedLesson(folder / "packed.lesson"));
    EXPECT_THAT(openLesson(folder / "packed.lesson", catalogue()).pages,
                testing::ElementsAre(testing::Field(&Lesson::Page::title, "Three"),
                                     testing::Field(&Lesson::Page::title, "Two"),
                                     testing::Field(&Lesson::Page::title, "One")));
}

TEST_F(Teaching, InsertedPictureTravelsInTheLessonUntilNoPageShowsIt) {
    begin(toyLesson());
    const auto picture = writeText(folder / "my (red) one.png", pngOf(Qt::red));
    whenDialogOpens("QDialog", [&](QDialog& dialog) {
        answerFileDialog(picture);
        find<QPushButton>("Insert a picture…", &dialog).click();
        dialog.accept();
    });
    command("Rewrite This Page");
    remove(picture);
    drop(*window, {folder / "toy.lesson"});
    letLayoutsSettle();
    EXPECT_TRUE(showsColour(find("Page text"), Qt::red));
    command("Large Type");
    wordPage("Only words");
    command("Rewrite This Page");
    EXPECT_TRUE(openLesson(folder / "toy.lesson", catalogue()).pictures.empty());
}

TEST_F(Teaching, StrangersPageShowsNoPictureFromOutsideItself) {
    const std::string path = writeText(folder / "private.png", pngOf(Qt::red)).string();
    const std::string words = join("![a](own.png) ![a](private.png) ![a](", path, ") ![a](file://", path,
                                   ") <img src='", path, "'>\n\n<table background='", path, "'><tr><td>a</table>");
    Lesson lesson{words, {{words, words, words, {words}, 1, {}, toyAt(1)}}, {{"own.png", pngOf(Qt::green)}}};
    begin(lesson);
    for (int stop = 0; stop < 2; ++stop) {
        letLayoutsSettle();
        QWidget& page = *find<QScrollArea>("Page").widget();
        EXPECT_TRUE(showsColour(page, Qt::green));
        EXPECT_FALSE(showsColour(page, Qt::red) || showsColour(*window, Qt::red));
        click("Next");
    }
}

TEST(LessonPicture, IsNotDecodedWhenItClaimsTooManyPixelsOrIsDamaged) {
    QImage huge(6000, 6000, QImage::Format_Mono);
    huge.fill(0);
    QBuffer file;
    huge.save(&file, "PNG");
    EXPECT_TRUE(ui::decodePicture(file.data().toStdString(), {100, 100}).isNull());
    EXPECT_TRUE(ui::decodePicture("\xff\xd8\xff<svg/>", {100, 100}).isNull());
    EXPECT_EQ(ui::decodePicture(pngOf(Qt::red, {400, 200}), {100, 100}).size(), QSize(100, 50));
}

TEST_F(Teaching, NumberedMutesOfAnOldPageAreHeardAndAreNoDeparture) {
    begin({"Old", {{.project = {.recipe = exampleRecipe("toy"), .numberedMutes = {0}}}}});
    EXPECT_TRUE(recipe().mutes({{"source", 0}}));
    EXPECT_FALSE(shows("Return to the page"));
}

TEST_F(Teaching, SavingOverAnotherWindowsPagesAsks) {
    Lesson lesson = toyLesson();
    begin(lesson);
    lesson.pages.back().text = "Theirs";
    saveLesson(folder / "toy.lesson", lesson);
    whenDialogOpens("QDialog", [this](QDialog& dialog) {
        answerQuestion(QMessageBox::Cancel);
        dialog.accept();
    });
    command("Add This State as a Page");
    EXPECT_EQ(openLesson(folder / "toy.lesson", catalogue()), lesson);
}

TEST_F(Teaching, FirstLaunchAloneIsWelcomedAndEachWayOnWorks) {
    EXPECT_FALSE(shows("Welcome")) << "it speaks of the demo";
    launch();
    EXPECT_THAT(text("Welcome text"), says("WH"));
    engine().playback().choose(0);
    click("Hear it");
    EXPECT_TRUE(engine().playback().chosen()->track.isResult);
    click("Take the first lesson");
    EXPECT_THAT(text("Lesson heading"), says(QString::fromStdString(ui::builtInLessons(catalogue()).front().title)));
    EXPECT_FALSE(shows("Welcome"));

    launch();
    const auto song = writeWav(folder / "song.wav", tone(300, 0.5));
    const auto source = writeWav(folder / "source.wav", tone(200, 0.5));
    whenDialogOpens("QFileDialog", [&](QDialog& dialog) {
        dialog.findChild<QLineEdit*>("fileNameEdit")->setText(QString::fromStdString(song.string()));
        dialog.accept();
        answerFileDialog(source);
    });
    click("Use your own sounds…");
    EXPECT_EQ(recipe().inputs, (decltype(Recipe::inputs){{"target", {{song}}}, {"source", {{source}}}}));
    EXPECT_FALSE(shows("Welcome"));

    answerQuestion(QMessageBox::Discard);
    window->close();
    restart({exampleRecipe("demo")});
    EXPECT_FALSE(shows("Welcome"));
}

TEST_F(Teaching, WarningAboutInputsLeavesTheAdviceOnThePresetInSight) {
    launch();
    writeWav(folder / "kit/hit.wav", tone(300, 0.5));
    writeText(folder / "kit/bad.wav", "<html>");
    drop(*window, {writeWav(folder / "song.wav", tone(300, 0.5)), folder / "kit"});
    QStringList said;
    for (const QLabel* label : window->findChildren<QLabel*>("Message text")) {
        said << (label->isVisible() ? label->text() : "");
    }
    EXPECT_THAT(said.join(' '), testing::AllOf(says("bad.wav"), says("The preset is now")));
    const QList<QPushButton*> offers = window->findChildren<QPushButton*>("Offer");
    EXPECT_TRUE(std::ranges::any_of(
        offers, [](const QPushButton* offer) { return offer->isVisible() && offer->text() == "Back to Paper"; }));
}

TEST_F(Teaching, NoTwoCommandsShareAKey) {
    QMap<QKeySequence, QString> owners;
    for (const QAction* action : window->findChildren<QAction*>()) {
        for (const QKeySequence& key : action->isVisible() ? action->shortcuts() : QList<QKeySequence>()) {
            EXPECT_EQ(std::exchange(owners[key], action->text()), "") << action->text().toStdString();
        }
    }
    EXPECT_EQ(owners[Qt::Key_F5], "Present");
}

TEST_F(Teaching, EquationsKeepTheirPunctuationAndTheSpacingOfLines) {
    const Lesson::Pictures none;
    ui::MarkdownLabel words("a\\\nb", none);
    const int plainHeight = words.heightForWidth(200);
    words.setMarkdown("($H_{km}$),\\\n$W^\\top$.");
    EXPECT_EQ(words.heightForWidth(200), plainHeight);
    // With no character left beside the images, none can begin a line alone.
    EXPECT_EQ(QTextDocumentFragment::fromHtml(words.text()).toPlainText(), "\uFFFC\n\uFFFC");
}

TEST_F(Teaching, HelpOpensTheManualAndTheKeys) {
    command("Keys and Mouse");
    EXPECT_THAT(find<QTextBrowser>("Keys and Mouse page").toPlainText(), says("Shift+Right"));
    command("Manual");
    EXPECT_THAT(find<QTextBrowser>("Manual page").toPlainText(), says("Making a mosaic"));
}

TEST_F(Teaching, TheManualFitsItsPicturesToThePage) {
    command("A First Piece");
    auto& page = find<QTextBrowser>("Manual page");
    ASSERT_THAT(page.toHtml().toStdString(), testing::HasSubstr("<img"));
    for (const int widthPixels : {900, 640}) {
        page.window()->resize(widthPixels, 500);
        QCoreApplication::processEvents();
        EXPECT_LE(page.document()->size().width(), page.viewport()->width()) << widthPixels;
    }
}

TEST_F(Teaching, TheManualFollowsALinkToItsHeadingAndGoesBack) {
    command("A First Lecture");
    auto& page = find<QTextBrowser>("Manual page");
    page.setSource(QUrl("qrc:/docs/glossary.md#frame"));
    EXPECT_EQ(page.cursorForPosition({0, 5}).block().text(), "Frame");
    EXPECT_EQ(find<QComboBox>("Contents").currentText(), "Glossary");
    find<QPushButton>("Back in the manual").click();
    EXPECT_EQ(find<QComboBox>("Contents").currentText(), "A first lecture");
}

TEST(Equation, SetsLatexAsPeopleWriteIt) {
    EXPECT_EQ(glyphsOf(R"(\mathbf{V} \approx W^\top \odot \hat H - \beta_1)"), "V≈W⊤⊙H−β1");
    EXPECT_EQ(glyphsOf(R"(\sum_{n} \left\| \frac12 \sqrt{x} \right\| \log y \quad \text{if so})"), "∑n12xlogyif so");
    EXPECT_EQ(glyphsOf(R"(\unheardof x)"), R"(\unheardof x)");
    const ui::MathBox matrix = ui::Equation(R"(\begin{pmatrix} 1 & 22 \\ 333 & 4 \\ \end{pmatrix})", 20).box();
    EXPECT_EQ(matrix.strokes.size(), 2);
    ASSERT_EQ(matrix.glyphs.size(), 7);
    // The 1 is centred over the 333, and the 22 begins to the right of both.
    EXPECT_DOUBLE_EQ(matrix.glyphs[0].baseline.x(), matrix.glyphs[4].baseline.x());
    EXPECT_LT(matrix.glyphs[0].baseline.y(), matrix.glyphs[4].baseline.y());
    EXPECT_GT(matrix.glyphs[1].baseline.x(), matrix.glyphs[5].baseline.x());
}

TEST(Equation, NoTextMakesItFail) {
    for (const QString piece : {"{", "}", "^", "x^{", "\\", "\\\\", "&", "\\frac", "\\sqrt", "\\left(", "\\right",
                                "\\end", "\\begin{", "\\begin{pmatrix}", "\\cases", "\\text{", "\\mathbf"}) {
        for (const int times : {1, 120, 100'000}) {
            const QSizeF size = ui::Equation("a" + piece.repeated(times), 20).size();
            EXPECT_TRUE(size.width() > 0 && size.width() < 1e5 && size.height() < 1e5) << piece.toStdString();
        }
    }
}

} // namespace tessera::test
