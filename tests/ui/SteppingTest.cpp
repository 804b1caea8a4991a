#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {

using Stepping = WindowTest;

TEST_F(Stepping, FirstLaunchShowsEveryIterationOfTheDemoInSilence) {
    restart({exampleRecipe("demo")});
    std::set<Index> iterations;
    QObject::connect(&engine(), &ui::Engine::responseChanged,
                     [&] { iterations.insert(response().steps()[response().position].iteration); });
    settle();
    EXPECT_EQ(iterations.size(), 20);
    EXPECT_EQ(text("Position"), "Iteration 20 of 20");
    EXPECT_THAT(window->windowTitle(), says(" — Tessera"));
    EXPECT_FALSE(engine().playback().isPlaying() || window->isWindowModified());
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, Trial(recipe()).end().result()->samples));
}

TEST_F(Stepping, KeysWalkThroughIterationsAndRulesBothWays) {
    open("toy");
    const Matrix last = *factorsOf(response()).activations;
    press(Qt::Key_Home);
    press(Qt::Key_Right);
    EXPECT_EQ(text("Position"), "Iteration 2 of 5");
    for (const char* rule : {"Repetition", "Polyphony", "Continuity", "Update"}) {
        press(Qt::Key_Right, Qt::ShiftModifier);
        EXPECT_THAT(find("Step caption").accessibleDescription(), says(rule));
    }
    press(Qt::Key_Left, Qt::ShiftModifier);
    EXPECT_EQ(text("Position"), "Iteration 3 of 5, C");
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, Trial(recipe()).at(7).result()->samples));
    press(Qt::Key_Left);
    EXPECT_EQ(text("Position"), "Iteration 2 of 5");
    click("Last Iteration");
    EXPECT_TRUE(identical(*factorsOf(response()).activations, last));
}

TEST_F(Stepping, TimelineScrubsAndTheCostCurveHasAPointForEveryRule) {
    open("toy");
    QWidget& timeline = find("Timeline");
    QTest::mouseClick(&timeline, Qt::LeftButton, {}, timeline.rect().center());
    settle();
    EXPECT_EQ(response().position, 8);
    EXPECT_EQ(panel("cost").curves.front().x.size(), 9);
    EXPECT_EQ(panel("cost").legend.size(), 4);
    EXPECT_EQ(panel("sparsity").curves.size(), 2);
}

TEST_F(Stepping, RunGoesRuleByRuleAtTheChosenSpeedAndPauses) {
    open("toy");
    choose("Running speed", "4 rules/s");
    QTest::mouseClick(&find("Run"), Qt::LeftButton);
    waitFor([&] { return response().position == 2; });
    click("Run");
    EXPECT_LT(response().position, 5);
}

TEST_F(Stepping, ChangeRunsAgainToTheIterationOnShowAndCanBeUndone) {
    open("toy");
    press(Qt::Key_Left);
    type("Polyphony", "3");
    EXPECT_EQ(text("Position"), "Iteration 4 of 5");
    EXPECT_EQ(response().run().settings().number("polyphony"), 3);
    EXPECT_TRUE(plots().hasFocus());
    EXPECT_TRUE(window->isWindowModified());
    press(Qt::Key_Z, Qt::ControlModifier);
    EXPECT_EQ(response().prepared->recipe, exampleRecipe("toy"));
    EXPECT_FALSE(window->isWindowModified());
    press(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
    EXPECT_EQ(find<QSlider>("Polyphony slider").value(), 3);
}

TEST_F(Stepping, FocusedSliderKeepsTheArrowsAndADragQueuesNoWork) {
    open("demo");
    std::set<double> shown;
    QObject::connect(&engine(), &ui::Engine::responseChanged,
                     [&] { shown.insert(response().run().settings().number("continuity")); });
    auto& slider = find<QSlider>("Continuity slider");
    slider.setFocus();
    for (int notch = 0; notch < 10; ++notch) {
        QTest::keyClick(&slider, Qt::Key_Right);
    }
    press(Qt::Key_Escape);
    EXPECT_THAT(shown, testing::ElementsAre(13));
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, Trial(recipe()).end().result()->samples));
    EXPECT_EQ(text("Position"), "Iteration 20 of 20");
    EXPECT_TRUE(plots().hasFocus());
    command("Undo");
    EXPECT_EQ(slider.value(), 3);
}

TEST_F(Stepping, EscapeCancelsALongJobAndGoesBackToTheLastResult) {
    open("demo");
    const SharedSound before = engine().playback().chosen()->sound;
    find<QDoubleSpinBox>("Iterations").setValue(5000);
    // A long job shows where it is.
    waitFor([&] { return response().recipe == recipe(); });
    ASSERT_TRUE(engine().isBusy());
    press(Qt::Key_Escape);
    EXPECT_EQ(text("Position"), "Iteration 20 of 20");
    EXPECT_EQ(engine().playback().chosen()->sound, before);
    EXPECT_EQ(recipe(), exampleRecipe("demo"));
    EXPECT_EQ(find<QDoubleSpinBox>("Iterations").value(), 20);
    press(Qt::Key_Left);
    EXPECT_EQ(text("Position"), "Iteration 19 of 20");
    EXPECT_TRUE(
        identical(engine().playback().chosen()->sound->samples, Trial(recipe()).atIteration(19).result()->samples));
}

TEST_F(Stepping, SettingsThatClashAreExplainedAndTakenBack) {
    open("toy");
    click("More settings");
    type("Hop", "64");
    EXPECT_THAT(message(), says("longer than"));
    EXPECT_EQ(recipe(), exampleRecipe("toy"));
}

} // namespace tessera::test
