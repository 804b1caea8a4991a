#include "core/storage/export/Clip.h"
#include "core/storage/lessons/Markdown.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Unix.h"
#include "tests/support/WindowDriver.h"
#include "ui/handout/Making.h"
#include "ui/handout/StepChoice.h"

namespace tessera::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

const std::string hostileText = R"(</title></script>"'><img src=x onerror=alert(1)> & <script>alert(2)</script>)";

/// With pictures of one pixel, where the test is not about them.
ui::MadeHandout sketchOf(const Lesson& lesson, const ui::HandoutOptions& options) {
    Context context;
    const auto dot = [](const ui::Figure& /*figure*/, double /*dpi*/) {
        QImage image(1, 1, QImage::Format_RGB32);
        image.fill(Qt::white);
        return image;
    };
    return ui::makeHandout(lesson, options, catalogue(), dot, context);
}

std::vector<std::string> labelsOf(const ui::Handout::Page& page) {
    std::vector<std::string> labels;
    std::ranges::transform(page.clips, std::back_inserter(labels), &ui::Handout::Clip::label);
    return labels;
}

/// The DOM of a local page once its scripts have run.
std::string openInChromium(const std::filesystem::path& page) {
    QStringList flags =
        QString("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
                "--disable-component-update --disable-sync --mute-audio "
                "--allow-file-access-from-files --dump-dom")
            .split(' ');
    // Chromium's sandbox does not start for root, who owns the files that root makes.
    if (QFileInfo(page).ownerId() == 0) {
        flags << "--no-sandbox";
    }
    flags << ("--user-data-dir=" + (page.parent_path() / "profile").string()).c_str()
          << QUrl::fromLocalFile(page.string().c_str()).toString();
    QProcess browser;
    browser.start("chromium", flags);
    EXPECT_TRUE(browser.waitForFinished(120'000)) << browser.errorString().toStdString();
    return browser.readAllStandardOutput().toStdString();
}

using HandoutCommand = CommandLine;
using HandoutInTheWindow = WindowTest;

} // namespace

TEST(HandoutSteps, KeepTheEndsThePagesIterationAndThenCrowdTowardsTheStart) {
    Trial trial("mosaic", "paper", {{"target", {tone(300, 0.3)}}, {"source", {noise(1)}}});
    const Steps& steps = trial.run().steps();
    const Index own = positionOf(steps, {"", 12, "P"});
    std::vector<std::string> places;
    for (const Index position : ui::choosePositions(steps, own, {}, 8)) {
        places.push_back(join(steps[position].iteration, steps[position].caption.symbol));
    }

    EXPECT_THAT(places, ElementsAre("1Start", "2H", "6H", "12R", "12P", "12C", "12H", "20H"));
    EXPECT_THAT(ui::choosePositions(steps, own, {3}, 1), ElementsAre(3, own));
    EXPECT_EQ(ui::choosePositions(steps, own, {}, 200).size(), steps.size());
}

TEST(HandoutClips, KeepThePitchAtAnyRateAndEndAfterAMinute) {
    const Folder folder;
    const auto heard = [&folder](const Sound& sound) {
        writeText(folder / "clip.mp3", encodeClip(sound, clipGain(sound), Context()));
        return readBack(folder / "clip.mp3");
    };
    for (const int rateHz : {1000, 22050, 96000}) {
        const Sound clip = heard(tone(220, 1, rateHz));
        // The nearest semitone is 13 Hz away, and an MP3 frame lasts 26 ms.
        EXPECT_NEAR(peakHertz(clip, {0.2, 0.8}), 220, 3) << rateHz;
        EXPECT_NEAR(clip.seconds(), 1, 0.03) << rateHz;
        EXPECT_NEAR(rmsOf(clip, {0.2, 0.8}), 0.08, 0.008) << "within a decibel at " << rateHz;
    }
    EXPECT_NEAR(heard(tone(220, 70, 1000)).seconds(), mostClipSeconds, 0.03);
    EXPECT_EQ(peakOf(heard(silence(0.001)).samples), 0);
}

TEST(HandoutContent, HasTheChosenSoundsAndTheArithmeticOfThePickedCell) {
    Project project{exampleRecipe("toy"), {"", 3, "C"}};
    project.view.pick = Pick{"activations", {4, 1}};
    const ui::MadeHandout made = sketchOf(ui::lessonOfOnePage(project, "Toy"), {2, {2, 99}});
    const ui::Handout::Page& page = made.handout.pages.at(0);

    EXPECT_THAT(labelsOf(page),
                ElementsAre("Target", "Source", "Mosaic, iteration 2 of 5", "Mosaic, iteration 3 of 5, C"));
    EXPECT_THAT(made.warnings, ElementsAre(HasSubstr("iteration 99")));
    EXPECT_EQ(page.steps.at(page.openingStep).title, "Continuity");
    EXPECT_THAT(page.steps.at(page.openingStep).working, Contains(HasSubstr("The sum along the kernel")));
}

TEST(HandoutContent, OffersEachPartAndStoresWhatPagesShareOnce) {
    Recipe recipe = exampleRecipe("drums");
    recipe.settings.values["iterations"] = 1.0;
    const ui::Handout one = sketchOf(ui::lessonOfOnePage({recipe}, ""), {1, {1}}).handout;
    const ui::Handout two = sketchOf({"", std::vector(2, Lesson::Page{.project = {recipe}})}, {1, {1}}).handout;

    EXPECT_THAT(labelsOf(one.pages.at(0)),
                ElementsAre("Target", "Model, iteration 1 of 1", "Part kick", "Part snare", "Part hi-hat"));
    EXPECT_TRUE(one.media == two.media);
}

TEST(HandoutContent, GivesAPhoneATableOfTakesButNoSignsBetweenMatrices) {
    Project equation{exampleRecipe("table")};
    equation.view.presentation.panels = {"target", "target-equals", "templates"};
    Project takes{exampleRecipe("table")};
    takes.view.compared.takes = {{"One", takes.recipe}, {"Other", takes.recipe}};
    takes.view.presentation.panels = {"table"};
    const ui::Handout handout = sketchOf({"", {{.project = equation}, {.project = takes}}}, {1}).handout;

    EXPECT_EQ(handout.pages.at(0).steps.at(0).panels.size(), 2);
    EXPECT_EQ(handout.pages.at(1).steps.at(0).panels.size(), 1);
}

TEST_F(HandoutCommand, WorksInChromiumAndUsersTextStaysText) {
    NEEDS_UNIX_FOR("Chromium");
    const std::string markdown = plainTextToMarkdown(hostileText);
    Recipe recipe = exampleRecipe("toy");
    recipe.inputs["target"] = {{writeWav(folder / "<img src=x onerror=alert(3)>\".wav", tone(100, 0.04, 1000))}};
    Project glance{recipe};
    glance.view.presentation.panels = {"cost"};
    saveLesson("odd.lesson",
               {hostileText,
                {{.title = hostileText, .text = hostileText + " $\"><img src=x>$ ![a](b.png)", .project = {recipe}},
                 {.question = markdown, .choices = {markdown, "Right"}, .answer = 2, .project = glance},
                 {.title = "Third", .project = glance}}});
    ASSERT_EQ(run({"handout", "odd.lesson", "--steps", "3", "--hear", "2", "-o", "handout.html"}), 0) << errors;
    copy(std::filesystem::path(TESSERA_SOURCE_DIR) / "tests/app/student.html", folder.path());

    EXPECT_THAT(contentOf("handout.html"), Not(HasSubstr(folder.path().string()))) << "it tells no paths";
    EXPECT_THAT(openInChromium(folder / "student.html"), HasSubstr(R"(title: as the heading
scripts: 1
foreign elements: 0
opens at: Iteration 5 of 5
stepped to: Iteration 2 of 5
captions: Update.
picture changed: true
clip goes to: Iteration 5 of 5
player has: data:audio/mpeg
pages before the answer: 1
verdict: No. The answer is: Right
pages after it: 3
panels on a phone: 6
wider than the phone: false
)"));
}

TEST_F(HandoutCommand, TakesAProjectOrABuiltInLessonAndNamesNoOtherFile) {
    saveProject("My toy.tessera", {exampleRecipe("toy")});
    ASSERT_EQ(run({"handout", "My toy.tessera", "--steps", "1", "--hear", "5", "-o", "run.html"}), 0) << errors;
    ASSERT_EQ(run({"handout", "--lesson", "1", "--steps", "1", "-o", "lesson.html"}), 0) << errors;

    EXPECT_THAT(contentOf("run.html"), HasSubstr("<h1>My toy</h1>"));
    for (const char* file : {"run.html", "lesson.html"}) {
        const QString html = QString::fromStdString(contentOf(file));
        EXPECT_GT(html.count("href=\"data:image/"), 2);
        EXPECT_EQ(html.count(QRegularExpression(R"( (href|src)="(?!data:|#))")), 0);
    }
}

TEST_F(HandoutCommand, RefusesWhatItCannotDoAndWritesNothing) {
    Recipe lost = exampleRecipe("toy");
    lost.inputs["target"] = {{folder / "gone.wav"}};
    saveLesson("lost.lesson", {"", {{.project = {exampleRecipe("toy")}}, {.project = {lost}}}});
    const std::vector<std::tuple<Words, int, std::string>> cases{
        {{"-o", "a.html"}, 2, "Give either"},
        {{"lost.lesson", "--lesson", "1", "-o", "a.html"}, 2, "Give either"},
        {{"--lesson", "99", "-o", "a.html"}, 2, "--lesson"},
        {{"--lesson", "1", "-o", "a.pdf"}, 2, ".html"},
        {{"--lesson", "1", "--hear", "1,two", "-o", "a.html"}, 2, "--hear"},
        {{"--lesson", "1", "--steps", "0", "-o", "a.html"}, 2, "--steps"},
        {{"lost.lesson", "--steps", "1", "--hear", "5", "-o", "a.html"}, 1, "Page 2 of the lesson"}};
    for (auto [words, status, message] : cases) {
        words.insert(words.begin(), "handout");
        EXPECT_EQ(run(words), status) << message;
        EXPECT_THAT(errors, HasSubstr(message));
    }
    EXPECT_FALSE(exists(folder / "a.html"));
}

TEST_F(HandoutInTheWindow, IsOfTheRunOnShowOrOfTheOpenLesson) {
    const auto exportTo = [this](const std::string& name) {
        whenDialogOpens("QDialog", [this, name](QDialog& dialog) {
            find<QSpinBox>("Steps on a slider", &dialog).setValue(1);
            find<QLineEdit>("Sound at iterations", &dialog).setText("last");
            dialog.accept();
            EXPECT_THAT(find<QLabel>("Problem", &dialog).text().toStdString(), HasSubstr("Sound at iterations cannot"));
            find<QLineEdit>("Sound at iterations", &dialog).setText("1");
            answerFileDialog(folder / name);
            dialog.accept();
        });
        command("Export Handout");
        waitFor([&] { return exists(folder / name); });
        return contentOf(folder / name);
    };
    open("toy");
    press(Qt::Key_Home);
    const std::string ofRun = exportTo("run.html");
    saveLesson(folder / "mine.lesson", {"Mine", {{.title = "Only page", .project = {exampleRecipe("toy")}}}});
    drop(*window, {folder / "mine.lesson"});

    EXPECT_THAT(ofRun, testing::AllOf(HasSubstr("Iteration 1 of 5"), Not(HasSubstr("Iteration 5 of 5"))));
    EXPECT_THAT(exportTo("lesson.html"), HasSubstr("<h2>Only page</h2>"));
}

} // namespace tessera::test
