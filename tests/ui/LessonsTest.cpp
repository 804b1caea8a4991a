#include "core/base/Error.h"
#include "core/dsp/Stft.h"
#include "core/nmf/Deconvolution.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"
#include "ui/lessons/LessonActions.h"

namespace tessera::test {
namespace {

/// Plays a lesson through in the window, and keeps what each page showed.
class Lessons : public WindowTest {
protected:
    void play(Index number) {
        const Lesson lesson = ui::builtInLessons(catalogue()).at(number - 1);
        open("toy");
        command(QString::fromStdString(lesson.title));
        for (const Lesson::Page& page : lesson.pages) {
            if (!page.question.empty()) {
                EXPECT_EQ(recipe(), pages.back().prepared->recipe) << "the answer is not on show yet";
                click(QString::fromStdString(page.choices.at(page.answer - 1)));
                EXPECT_THAT(text("Verdict"), says("Yes"));
            }
            EXPECT_EQ(text("Page text").toStdString(), page.text);
            EXPECT_EQ(message(), "");
            pages.push_back(response());
            press(Qt::Key_PageDown);
        }
    }

    double measure(Index page, const std::string& name = matchedCost) const {
        return pages.at(page - 1).trace.at(pages.at(page - 1).position).at(name);
    }
    Matrix templates(Index page) const { return *factorsOf(pages.at(page - 1)).templates; }
    Matrix activations(Index page) const { return *factorsOf(pages.at(page - 1)).activations; }

    /// The page's recipe with other settings.
    Trial varied(Index page, const Settings& change) const {
        Recipe other = pages.at(page - 1).prepared->recipe;
        other.settings = other.settings.overriddenBy(change);
        return Trial(other);
    }

    /// How much of H's energy is shared with the cell so many rows up in the next frame.
    static double continuation(const Matrix& h, Index rows) {
        return arma::accu(h.submat(0, 0, arma::size(h) - arma::size(rows, 1)) %
                          h.submat(rows, 1, arma::size(h) - arma::size(rows, 1))) /
               arma::accu(arma::square(h));
    }

    std::vector<ui::Response> pages;
};

} // namespace

TEST_F(Lessons, FactorsBecomeTheThreeNotes) {
    play(1);
    EXPECT_LT(measure(2, rawCost), measure(1, rawCost));
    std::set<long> notes;
    for (Index part = 0; part < 3; ++part) {
        notes.insert(
            (std::lround(hertzToMidi(static_cast<double>(templates(3).col(part).index_max()) * usualRateHz / 2048))) %
            12);
    }
    EXPECT_THAT(notes, testing::ElementsAre(0, 4, 7));
    EXPECT_LT(rootMeanSquare(findPanel(pages[3].view, "target")->map->raster->values()),
              0.5 * rootMeanSquare(findPanel(pages[2].view, "target")->map->raster->values()));
}

TEST_F(Lessons, RankLowersTheCostEachCostWinsByItsOwnMeasureAndEqualStartsStayEqual) {
    play(2);
    Trial three = varied(2, {{{"components", 3.0}}});
    EXPECT_LT(three.end().measures().at(matchedCost), measure(1));
    EXPECT_LT(measure(2), three.end().measures().at(matchedCost));
    const Matrix v = *three.run().as<Factorisation>().matrices(three.end()).at("V");
    const Matrix euclidean = plainProduct(templates(3), activations(3));
    EXPECT_LT(relativeError(euclidean, v), relativeError(*three.end().model(), v));
    EXPECT_GT(measureFit(v, euclidean, three.end().context()).cost, three.end().measures().at(rawCost));
    EXPECT_LT(relativeError(templates(4).col(0), templates(4).col(2)), 1e-4);
}

TEST_F(Lessons, LongerTemplatesSharpenTheDrumsActivations) {
    play(3);
    EXPECT_LT(continuation(activations(2), 0), continuation(activations(1), 0));
    EXPECT_LT(measure(2), measure(1));
    for (const Part& part : pages[2].run().as<MadeOfParts>().parts()) {
        EXPECT_EQ(pages[2].recipe.mutes(part.id), part.name != "snare") << part.name;
    }
    EXPECT_EQ(pages[3].recipe, pages[3].recipe.withoutMutes());
    // The snare's first stroke is at frame 54.
    EXPECT_EQ(activations(4).row(1).head(50).max(), 0);
}

TEST_F(Lessons, PlainMosaicRepeatsFramesAndItsPhasesCancel) {
    play(4);
    EXPECT_GT(continuation(activations(2), 0), continuation(activations(2), 1));
    EXPECT_GT(measure(3, "polyphony"), 12);
    Context context;
    ComplexMatrix source;
    Stft(2048, 1024).analyse(columnOf(catalogue().builtInSounds.at("bees")().samples, 0), source, context);
    const Matrix waves = arma::join_rows(plainProduct(arma::real(source), activations(3)),
                                         plainProduct(arma::imag(source), activations(3)));
    EXPECT_LT(arma::accu(arma::square(waves)),
              0.5 * arma::accu(arma::square(plainProduct(templates(3), activations(3)))));
}

TEST_F(Lessons, EachRuleDoesWhatItsPageSays) {
    play(5);
    EXPECT_EQ(continuation(activations(2), 0), 0);
    EXPECT_LE(arma::sum(activations(3) > 0, 0).max(), 10);
    EXPECT_GT(measure(4, "diagonal frames"), 3 * measure(3, "diagonal frames"));
}

TEST_F(Lessons, RulesPayForDiagonalsWithFit) {
    play(6);
    Trial usual = varied(1, {});
    const Index position = pages[0].position;
    EXPECT_GT(measure(1), std::max(usual.at(position - 1).measures().at(matchedCost),
                                   usual.at(position + 1).measures().at(matchedCost)));
    const Panel& costs = *findPanel(pages[1].view, "cost");
    EXPECT_LT(costs.curves[0].y.back(), costs.curves[1].y.back());
    EXPECT_GT(measure(3), usual.end().measures().at(matchedCost));
    EXPECT_GT(measure(3, "diagonal frames"), usual.end().measures().at("diagonal frames"));
}

TEST_F(Lessons, TransposingMoreThanHalvesTheCost) {
    play(7);
    EXPECT_LT(measure(3), 0.5 * measure(2));
}

TEST_F(Lessons, WarpingCostsUnderHalfOfTheDiagonalAndBandsFitBetter) {
    play(8);
    const Matrix& local = findPanel(pages[1].view, "local")->map->raster->values();
    EXPECT_LT(findPanel(pages[1].view, "global")->map->raster->values().back(), 0.5 * arma::trace(local));
    EXPECT_LT(measure(3), measure(1));
}

TEST_F(Lessons, StudentLeavesThePathAndComesBackAndPresentingShowsOnlyThePagesControls) {
    open("toy");
    command("r, p and c, one at a time");
    press(Qt::Key_PageDown);
    press(Qt::Key_F5);
    EXPECT_THROW(find("Polyphony slider"), std::runtime_error);
    EXPECT_GT(plots().styledView().style.fontPixels, 11);
    type("Repetition", "9");
    EXPECT_EQ(response().run().settings().number("repetition"), 9);
    click("Return to the page");
    EXPECT_EQ(response().run().settings().number("repetition"), 3);
    press(Qt::Key_F5);
    EXPECT_TRUE(find("Polyphony slider").isVisible());
}

TEST_F(Lessons, PresentingLeavesTheWindowNoWiderThanASmallScreen) {
    open("toy");
    command("r, p and c, one at a time");
    for (int turn = 0; turn < 2; ++turn) {
        command("Present");
        EXPECT_EQ(window->width(), 1366);
    }
}

TEST_F(Lessons, LecturerMakesOneFromTheStateOnShow) {
    const auto write = [&](const QString& words, const QString& question) {
        whenDialogOpens("QDialog", [=, this](QDialog& dialog) {
            find<QPlainTextEdit>("Text", &dialog).setPlainText(words);
            find<QLineEdit>("Question", &dialog).setText(question);
            dialog.accept();
        });
    };
    open("toy");
    press(Qt::Key_Home);
    write("First <b>", "");
    answerFileDialog(folder / "Mine.lesson");
    command("New Lesson from This State");
    press(Qt::Key_End);
    write("Second", "Why?");
    command("Add This State as a Page");

    open("demo");
    drop(*window, {folder / "Mine.lesson"});
    EXPECT_EQ(text("Page text"), "First <b>");
    click("Next");
    EXPECT_EQ(text("Position"), "Iteration 1 of 5");
    click("Show me");
    EXPECT_EQ(text("Position"), "Iteration 5 of 5");
}

TEST(LessonFile, VersionOneOpensWhole) {
    const Lesson lesson = openLesson(TESSERA_SOURCE_DIR "/tests/io/version-1.lesson", catalogue());
    Project project{exampleRecipe("demo"), {"", 6, "P"}};
    if (const auto& old = catalogue().method("mosaic").formatOneSettings) {
        project.recipe.settings = project.recipe.settings.overriddenBy(old("paper"));
    }
    project.recipe.settings.values["polyphony"] = 4.0;
    project.recipe.setEdit({"source"}, {true, Interval{1, 9}, {{2, 3}}, {{4, 5}}});
    project.numberedMutes = {0};
    EXPECT_EQ(lesson.pages.at(1),
              (Lesson::Page{"B", "Then this.", "Which?", {"One", "Other"}, 2, {"polyphony"}, project}));
    EXPECT_EQ(lessonFromJson(lessonToJson(lesson, "/"), "/", catalogue()), lesson);
    EXPECT_THAT([] { lessonFromJson(R"({"format": "Tessera lesson", "version": 1, "pages": []})", "/", catalogue()); },
                failsWith<Error>("no pages"));
}

TEST_F(Lessons, NumberedMutesOfAnOldPageAreHeardAndAreNoDeparture) {
    open("toy");
    Lesson lesson{"Old", {{.project = {.recipe = exampleRecipe("toy"), .numberedMutes = {0}}}}};
    saveLesson(folder / "old.lesson", lesson);
    drop(*window, {folder / "old.lesson"});
    EXPECT_TRUE(recipe().mutes({{"source", 0}}));
    EXPECT_THROW(find("Return to the page"), std::runtime_error);
}

TEST_F(Lessons, SavingOverAnotherWindowsPagesAsks) {
    open("toy");
    Lesson lesson{"Shared", std::vector(2, Lesson::Page{.project = {exampleRecipe("toy")}})};
    saveLesson(folder / "shared.lesson", lesson);
    drop(*window, {folder / "shared.lesson"});
    lesson.pages.back().text = "Theirs";
    saveLesson(folder / "shared.lesson", lesson);
    whenDialogOpens("QDialog", [this](QDialog& dialog) {
        answerQuestion(QMessageBox::Cancel);
        dialog.accept();
    });
    command("Add This State as a Page");
    EXPECT_EQ(openLesson(folder / "shared.lesson", catalogue()), lesson);
}

TEST_F(WindowTest, HelpOpensTheManualAndTheKeys) {
    open("toy");
    command("Keys and Mouse");
    EXPECT_THAT(find<QTextBrowser>("Keys and Mouse page").toPlainText(), says("Shift+Right"));
    command("Manual");
    EXPECT_THAT(find<QTextBrowser>("Manual page").toPlainText(), says("Making a mosaic"));
}

} // namespace tessera::test
