#include "core/base/Error.h"
#include "tests/support/Printing.h"
#include "tests/support/Unix.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

class Mishaps : public WindowTest {
protected:
    /// A target and a source that every method gets through quickly.
    void openShortSounds() {
        open("demo");
        drop(*window, {song, hit});
        keepPaper();
    }

    std::filesystem::path song = writeWav(folder / "song.wav", inTurn({tone(300, 0.4), noise(0.2)}));
    std::filesystem::path hit = writeWav(folder / "hit.wav", tone(320, 0.5, 44100, 4));
};

} // namespace

TEST_F(Mishaps, CancelAtEveryStageOfEveryMethodAndThenRunTwice) {
    openShortSounds();
    for (const Method& method : catalogue().methods) {
        if (!method.runs.offers<Audible>()) {
            continue;
        }
        choose("Method", QString::fromStdString(method.label));
        const Matrix expected = engine().playback().chosen()->sound->samples;
        for (const int milliseconds : {0, 1, 3, 10, 30}) {
            find<QComboBox>("Preset").activated(0);
            drop(*window, {song}, {}, false);
            QTest::qWait(milliseconds);
            command("Cancel");
            EXPECT_EQ(response().recipe, recipe());
            EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples,
                                  Trial(recipe()).at(engine().position()).result()->samples))
                << method.key << " after " << milliseconds << " ms";
        }
        engine().setRunning(true);
        engine().setRunning(true);
        command("Last Iteration");
        EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, expected)) << method.key;
    }
}

TEST_F(Mishaps, FailedExportLeavesTheResultInTheWindow) {
    NEEDS_UNIX_FOR("a device that is always full");
    openShortSounds();
    const Matrix before = engine().playback().chosen()->sound->samples;
    std::filesystem::create_symlink("/dev/full", folder / "full.wav");
    answerFileDialog(folder / "full.wav");
    answerQuestion(QMessageBox::Yes);
    command("Export Sound");
    EXPECT_THAT(message(), says("no space left"));
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, before));
}

TEST_F(Mishaps, QuitDuringARunStopsItsJobAndDestroysTheWindow) {
    // This job never ends unless it is cancelled, so a window that waited for it would never go.
    std::atomic<bool> working = false;
    Catalogue endless = catalogue();
    for (Method& method : endless.methods) {
        method.runs.prepare = [&working](const auto& /*inputs*/, const auto& /*settings*/, Cache& /*cache*/,
                                         Context& context) -> SharedRun {
            try {
                for (working = true;; QThread::msleep(1)) {
                    context.throwIfCancelled();
                }
            } catch (const Cancelled&) {
                working = false;
                throw;
            }
        };
    }
    methods = &endless;
    restart({exampleRecipe("toy")});
    waitFor([&] { return working.load(); });
    EXPECT_TRUE(window->close());
    window.reset();
    EXPECT_FALSE(working);
}

TEST_F(Mishaps, WindowCanBeDestroyedWithRepliesOnTheirWay) {
    for (const unsigned milliseconds : {0U, 10U, 50U}) {
        open("toy");
        const std::weak_ptr<const Prepared> shown = response().prepared;
        engine().setRunning(true);
        // No event is handled meanwhile, so the replies wait.
        QThread::msleep(milliseconds);
        EXPECT_TRUE(window->close());
        window.reset();
        QCoreApplication::processEvents();
        EXPECT_TRUE(shown.expired());
    }
}

TEST_F(Mishaps, QuitDuringAnExportWaitsForTheFile) {
    open("toy");
    answerFileDialog(folder / "run.gif");
    window->findChild<QAction*>("Export Animation")->trigger();
    EXPECT_FALSE(window->close());
    waitFor([&] { return !window->isVisible(); });
    NEEDS_UNIX_FOR("Qt's reader of GIF");
    EXPECT_EQ(QImageReader((folder / "run.gif").string().c_str()).imageCount(), 5);
}

} // namespace tessera::test
