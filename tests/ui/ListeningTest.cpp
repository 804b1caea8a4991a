#include "tests/support/Printing.h"
#include "tests/support/VirtualCard.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

class Listening : public WindowTest {
protected:
    /// A loud low target and a quiet high source.
    void openTones() {
        open("demo");
        Sound quiet = tone(900, 20);
        quiet.samples /= 30;
        drop(*window, {writeWav(folder / "low.wav", tone(300, 20)), writeWav(folder / "high.wav", quiet)});
        keepPaper();
    }

    /// Listens until the speaker plays `hertz`, and returns that stretch.
    Sound hear(double hertz) {
        Sound heard;
        waitFor([&] {
            heard = card.listen(0.3);
            return std::abs(peakHertz(heard, {0, 0.1}) - hertz) < 25 &&
                   std::abs(peakHertz(heard, {0.2, 0.3}) - hertz) < 25;
        });
        return heard;
    }

    ~Listening() override { window.reset(); }

    VirtualCard card;
};

} // namespace

TEST_F(Listening, SpacePlaysAndNumbersSwitchAtOneLevel) {
    openTones();
    EXPECT_EQ(peakOf(card.listen(0.2).samples), 0);
    press(Qt::Key_1);
    QTest::mouseClick(&plots(), Qt::LeftButton, {}, pixelOf("target", 4, 440));
    press(Qt::Key_L);
    press(Qt::Key_Space);
    const float targetPeak = peakOf(hear(300).samples);
    press(Qt::Key_2);
    EXPECT_NEAR(peakOf(hear(900).samples) / targetPeak, 1, 0.1);
    const double leftAt = engine().playback().secondsOf("target-time");
    EXPECT_GT(leftAt, 4);
    press(Qt::Key_Space);
    press(Qt::Key_3);
    EXPECT_EQ(engine().playback().secondsOf("target-time"), leftAt);
    waitFor([&] { return peakOf(card.listen(0.1).samples) == 0; });
}

TEST_F(Listening, ShiftDragLoopsAndAChangePlaysOn) {
    open("demo");
    dragInPlots(pixelOf("mosaic", 3, 440), pixelOf("mosaic", 3.4, 440), Qt::ShiftModifier);
    EXPECT_TRUE(find<QToolButton>("Loop").isChecked());
    press(Qt::Key_Space);
    type("Polyphony", "2");
    EXPECT_GT(rootMeanSquare(card.listen(1).samples), 0.01);
    EXPECT_NEAR(engine().playback().secondsOf("target-time"), 3.2, 0.25);
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, Trial(recipe()).end().result()->samples));
}

TEST_F(Listening, EscapeAfterALoopsPreviewBringsBackTheSoundOnTheSpeaker) {
    openTones();
    engine().document().changeView([](ViewState& view) { view.loop = Interval{3, 4}; });
    press(Qt::Key_Space);
    hear(900);
    Recipe other = recipe();
    other.inputs["source"] = {{writeWav(folder / "middle.wav", tone(600, 20))}};
    const SharedSound before = engine().playback().chosen()->sound;
    // The cancel comes between the preview and whatever reply is next.
    bool cancelled = false;
    QObject watcher;
    QObject::connect(&engine().playback(), &ui::Playback::changed, &watcher, [&] {
        if (engine().playback().chosen()->sound != before && !std::exchange(cancelled, true)) {
            EXPECT_EQ(rmsOf(*engine().playback().chosen()->sound, {15, 16}), 0) << "it is only a preview";
            engine().cancel();
        }
    });
    engine().document().edit(other, "the source");
    settle();
    EXPECT_TRUE(cancelled);
    EXPECT_NE(recipe(), other);
    press(Qt::Key_L);
    engine().playback().seek("target-time", 10);
    hear(900);
    EXPECT_EQ(engine().playback().chosen()->sound, before);
    press(Qt::Key_R, Qt::ControlModifier);
    EXPECT_EQ(text("Position"), "Iteration 20 of 20");
}

TEST_F(Listening, DiagonalIsHeardAlone) {
    openTones();
    command("Inspector");
    click("Pick the largest cell");
    EXPECT_THAT(text("Picked sound"), says("high.wav"));
    waitFor([&] {
        click("Hear it alone");
        return peakOf(card.listen(0.4).samples) > 0.05;
    });
    EXPECT_FALSE(engine().playback().isPlaying());
}

TEST_F(Listening, DeviceCanBeChosenAndLosingItStopsWithAMessage) {
    openTones();
    emit window->findChild<QMenu*>("Output Device")->aboutToShow();
    waitFor([&] { return window->findChild<QAction*>("default") != nullptr; });
    command("default");
    press(Qt::Key_1);
    press(Qt::Key_Space);
    hear(300);
    card.unplug();
    waitFor([&] { return !engine().playback().isPlaying(); });
    EXPECT_THAT(message(), says("gone away"));
}

TEST_F(WindowTest, WithNoSoundCardItSaysWhyItIsSilent) {
    open("toy");
    press(Qt::Key_Space);
    waitFor([&] { return !message().isEmpty(); });
    EXPECT_THAT(message(), says("No sound card"));
    EXPECT_FALSE(engine().playback().isPlaying());
}

} // namespace tessera::test
