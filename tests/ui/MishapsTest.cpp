#include "core/base/Random.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

class Mishaps : public WindowTest {
protected:
    /// A target and a source that every method gets through quickly.
    void openShortSounds() {
        open("demo");
        drop(*window, {song, hit});
    }

    template <typename Items>
    auto anyOf(const Items& items) {
        return items[std::min<qsizetype>(
            static_cast<qsizetype>(random.between(0, static_cast<double>(std::ssize(items)))), std::ssize(items) - 1)];
    }

    /// A widget that is on show, or null.
    template <typename Widget>
    Widget* anyWidget() {
        QList<Widget*> all = window->findChildren<Widget*>();
        all.removeIf([](const QWidget* widget) { return !widget->isVisible() || !widget->isEnabled(); });
        return all.empty() ? nullptr : anyOf(all);
    }

    QPoint anyPixel() {
        return QPointF(random.between(0, plots().width()), random.between(0, plots().height())).toPoint();
    }

    /// One thing that a user might do, with no wait for the last to finish.
    void act() {
        QList<QAction*> commands = window->findChildren<QAction*>();
        commands.removeIf([](const QAction* action) {
            return !action->isEnabled() || !action->isVisible() || action->objectName() == "Quit" ||
                   action->objectName().isEmpty();
        });
        const std::vector<std::function<void()>> acts{
            [&] { anyOf(commands)->trigger(); },
            [&] { anyOf(commands)->trigger(); },
            [&] { anyWidget<QAbstractButton>()->click(); },
            [&] {
                auto* slider = anyWidget<QAbstractSlider>();
                slider->setValue(static_cast<int>(random.between(slider->minimum(), slider->maximum())));
            },
            [&] {
                auto* box = anyWidget<QComboBox>();
                box->setCurrentIndex(static_cast<int>(random.between(0, box->count() - 0.01)));
                emit box->activated(box->currentIndex());
            },
            [&] { QTest::mouseClick(&plots(), Qt::LeftButton, {}, anyPixel()); },
            [&] {
                const Qt::KeyboardModifiers held = random.unit() < 0.5 ? Qt::ShiftModifier : Qt::NoModifier;
                QTest::mousePress(&plots(), Qt::LeftButton, held, anyPixel());
                QTest::mouseMove(&plots(), anyPixel());
                QTest::mouseRelease(&plots(), Qt::LeftButton, held, anyPixel());
            },
            [&] {
                drop(*window, {anyOf(std::array{song, hit, folder.path(), folder / "gone.wav"})}, {}, false);
            },
            [&] { QTest::qWait(static_cast<int>(random.between(0, 60))); }};
        anyOf(acts)();
        QCoreApplication::processEvents();
    }

    std::filesystem::path song = writeWav(folder / "song.wav", inTurn({tone(300, 0.4), noise(0.2)}));
    std::filesystem::path hit = writeWav(folder / "hit.wav", tone(320, 0.5, 44100, 4));
    Random random{qEnvironmentVariable("TESSERA_WALK_SEED", "1").toULongLong()};
};

} // namespace

TEST_F(Mishaps, RandomWalkEndsWithTheResultOfWhatTheControlsSay) {
    openShortSounds();
    QTimer refuser;
    QObject::connect(&refuser, &QTimer::timeout, [] {
        if (QWidget* open = QApplication::activePopupWidget() != nullptr ? QApplication::activePopupWidget()
                                                                         : QApplication::activeModalWidget()) {
            open->close();
        }
    });
    refuser.start(5);
    for (int step = 0; step < qEnvironmentVariable("TESSERA_WALK_STEPS", "300").toInt(); ++step) {
        act();
    }
    drop(*window, {song, hit}, {}, false);
    command("Last Iteration");
    engine().playback().chooseResult();
    ASSERT_EQ(response().prepared->recipe, recipe());
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, Trial(recipe()).end().result()->samples));
}

TEST_F(Mishaps, CancelAtEveryStageOfEveryMethodAndThenRunTwice) {
    openShortSounds();
    for (const Method& method : catalogue().methods) {
        choose("Method", QString::fromStdString(method.label));
        const Matrix expected = engine().playback().chosen()->sound->samples;
        for (const int milliseconds : {0, 1, 3, 10, 30}) {
            find<QComboBox>("Preset").activated(0);
            drop(*window, {song}, {}, false);
            QTest::qWait(milliseconds);
            command("Cancel");
        }
        engine().setRunning(true);
        engine().setRunning(true);
        command("Last Iteration");
        EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, expected)) << method.key;
    }
}

TEST_F(Mishaps, FailedExportLeavesTheResultInTheWindow) {
    openShortSounds();
    const Matrix before = engine().playback().chosen()->sound->samples;
    std::filesystem::create_symlink("/dev/full", folder / "full.wav");
    answerFileDialog(folder / "full.wav");
    answerQuestion(QMessageBox::Yes);
    command("Export Sound");
    EXPECT_THAT(message(), says("no space left"));
    EXPECT_TRUE(identical(engine().playback().chosen()->sound->samples, before));
}

TEST_F(Mishaps, QuitDuringARunIsAtOnceAndDuringAnExportWaitsForTheFile) {
    open("demo");
    engine().setRunning(true);
    EXPECT_TRUE(window->close());
    open("toy");
    answerFileDialog(folder / "run.gif");
    window->findChild<QAction*>("Export Animation")->trigger();
    EXPECT_FALSE(window->close());
    waitFor([&] { return !window->isVisible(); });
    EXPECT_EQ(QImageReader((folder / "run.gif").c_str()).imageCount(), 5);
}

} // namespace tessera::test
