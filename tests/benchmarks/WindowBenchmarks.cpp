#include "tests/benchmarks/Material.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

/// The window at the end of a run. The first two arguments are the seconds of target and of source.
class OpenWindow : public WindowDriver {
public:
    explicit OpenWindow(const benchmark::State& state) {
        Recipe recipe = exampleRecipe("demo");
        recipe.inputs = {{"target", {{lengthened(folder, "piano", state.range(0))}}},
                         {"source", {{lengthened(folder, "bees", state.range(1))}}}};
        restart({recipe}, folder / "benchmark.tessera");
    }

    /// Until the plots have been drawn again.
    void paint() const {
        QCoreApplication::processEvents();
        plots().repaint();
    }

    void moveSlider() {
        auto& slider = find<QSlider>("Polyphony slider");
        slider.setValue(slider.value() == 10 ? 9 : 10);
    }
};

/// Times `act` alone, each time from a window at rest.
template <typename Act>
void timeFromRest(benchmark::State& state, const Act& act) {
    OpenWindow driver(state);
    while (state.KeepRunning()) {
        driver.settle();
        QElapsedTimer timer;
        timer.start();
        act(driver, timer);
        state.SetIterationTime(1e-9 * static_cast<double>(timer.nsecsElapsed()));
    }
}

void sliderToSound(benchmark::State& state) {
    timeFromRest(state, [](OpenWindow& driver, QElapsedTimer& /*timer*/) {
        const SharedSound old = driver.engine().playback().chosen()->sound;
        driver.moveSlider();
        OpenWindow::waitFor([&] { return driver.engine().playback().chosen()->sound != old; });
    });
}

/// The third argument is the direction. Forward, every step is new.
void stepOnScreen(benchmark::State& state) {
    const auto direction = static_cast<int>(state.range(2));
    timeFromRest(state, [direction](OpenWindow& driver, QElapsedTimer& timer) {
        if (direction > 0 && driver.response().position == driver.response().run().lastPosition()) {
            driver.press(Qt::Key_Home);
            driver.moveSlider();
            driver.settle();
            timer.start();
        }
        const Index from = driver.response().position;
        driver.engine().stepByIteration(direction);
        OpenWindow::waitFor([&] { return driver.response().position != from; });
        driver.paint();
    });
}

void zoomRedraw(benchmark::State& state) {
    double start = 0;
    timeFromRest(state, [&start](OpenWindow& driver, QElapsedTimer& /*timer*/) {
        start += 0.01;
        driver.engine().document().changeView([&](ViewState& view) {
            view.zoom = {{"target-time", {start, 1e4}}, {"source-time", {start, 1e4}}};
        });
        driver.paint();
    });
}

/// Until the worker is free again, which is when it has answered the next request.
void cancelling(benchmark::State& state) {
    timeFromRest(state, [](OpenWindow& driver, QElapsedTimer& timer) {
        driver.moveSlider();
        QTest::qWait(30);
        timer.start();
        driver.engine().cancel();
        driver.engine().document().setPosition(startBookmark);
        OpenWindow::waitFor([&] { return driver.response().position == 0; });

        driver.engine().document().setPosition({});
    });
}

/// The longest that the window's thread is kept from a 1 ms timer, from opening the job to its end.
void longestBlock(benchmark::State& state) {
    while (state.KeepRunning()) {
        OpenWindow driver(state);
        QCoreApplication::processEvents();
        QElapsedTimer sinceTick;
        sinceTick.start();
        qint64 longest = 0;
        QTimer ticks;
        QObject::connect(&ticks, &QTimer::timeout, [&] {
            longest = std::max(longest, sinceTick.nsecsElapsed());
            sinceTick.start();
        });
        ticks.start(1);
        driver.settle();
        state.SetIterationTime(1e-9 * static_cast<double>(longest));
    }
}

} // namespace

BENCHMARK(sliderToSound)->UseManualTime()->Iterations(10)->Args({20, 60});
BENCHMARK(stepOnScreen)->UseManualTime()->Iterations(18)->Args({20, 60, 1})->Args({20, 60, -1});
BENCHMARK(zoomRedraw)->UseManualTime()->Iterations(20)->Args({20, 60});
BENCHMARK(cancelling)->UseManualTime()->Iterations(5)->Args({20, 60});
BENCHMARK(longestBlock)->UseManualTime()->Iterations(1)->Args({180, 600});

} // namespace tessera::test
