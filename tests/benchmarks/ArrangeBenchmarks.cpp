#include "tests/benchmarks/Material.h"
#include "tests/support/Pieces.h"
#include "tests/support/WindowDriver.h"
#include "ui/arrange/PieceView.h"

namespace tessera::test {
namespace {

/// A studio mosaic of `seconds` from 150 sounds of 4 s, open in Arrange. It is solved once for all benchmarks.
class ArrangedWindow : public WindowDriver {
public:
    explicit ArrangedWindow(std::int64_t seconds) : file_(solvedProject(seconds)) {
        reopen();
        settle();
    }

    void reopen() { restart(openProject(file_, catalogue()), file_); }
    [[nodiscard]] ui::Arranger& arranger() const { return *window->findChild<ui::Arranger*>(); }

    [[nodiscard]] SharedSound heard() const {
        const ui::Playable* chosen = engine().playback().chosen();
        return chosen == nullptr ? nullptr : chosen->sound;
    }

    /// From `act` until the player has another sound.
    double secondsUntilHeard(const std::function<void()>& act) const {
        const SharedSound old = heard();
        QElapsedTimer timer;
        timer.start();
        act();
        waitFor([&] { return heard() && heard() != old; });
        return 1e-9 * static_cast<double>(timer.nsecsElapsed());
    }

private:
    static std::filesystem::path solvedProject(std::int64_t seconds) {
        static const Folder home;
        static const std::filesystem::path library = variedLibrary(home / "library", 150, 4);
        std::filesystem::path file = home / join(seconds, ".tessera");
        if (!exists(file)) {
            Recipe recipe = catalogue().method("mosaic").recipe("studio");
            const std::filesystem::path song = home / join(seconds, ".wav");
            rename(variedSong(home, static_cast<double>(seconds)), song);
            recipe.inputs = {{"target", {{song}}}, {"source", {{library}}}};
            recipe.piece.kept = keptGrainsAt(Trial(recipe).end(), recipe);
            saveProject(file, {.recipe = recipe, .view = {.arranging = true}});
        }
        return file;
    }

    std::filesystem::path file_;
};

/// Edits another grain each time. "reach_s" is the furthest from the grain that any sample has changed.
void timeGrainEdits(benchmark::State& state, const std::function<void(ui::Arranger&)>& edit) {
    ArrangedWindow driver(state.range(0));
    double seconds = 0;
    double reach = 0;
    double slowest = 0;
    while (state.KeepRunning()) {
        seconds += driver.arranger().pieceSeconds() / 12;
        const SharedGrain grain = grainAt(*driver.arranger().kept(), seconds);
        const SharedSound before = driver.heard();
        driver.arranger().selectGrain(grain);
        const double taken = driver.secondsUntilHeard([&] { edit(driver.arranger()); });
        state.SetIterationTime(taken);
        slowest = std::max(slowest, taken);
        driver.arranger().selectGrain(nullptr);
        driver.settle();
        const Interval own = soundingSecondsOf(grain->grain);
        const Interval changed = changedSeconds(*before, *driver.heard()).value_or(own);
        reach = std::max({reach, own.low - changed.low, changed.high - own.high});
    }
    state.counters["reach_s"] = reach;
    state.counters["slowest_s"] = slowest;
}

void deleteGrainToSound(benchmark::State& state) {
    timeGrainEdits(state, [](ui::Arranger& arranger) { arranger.deleteGrain(); });
}

void grainLevelToSound(benchmark::State& state) {
    timeGrainEdits(state, [](ui::Arranger& arranger) { arranger.setLevel(-6); });
}

/// Between two takes that share no grain.
void switchTakeToSound(benchmark::State& state) {
    ArrangedWindow driver(state.range(0));
    std::array takes{driver.recipe(), driver.recipe()};
    driver.arranger().setCurve({{0, 0.6}});
    driver.settle();
    takes[1] = driver.recipe();
    while (state.KeepRunning()) {
        state.SetIterationTime(
            driver.secondsUntilHeard([&] { driver.engine().document().edit(takes[0], "the take"); }));
        std::swap(takes[0], takes[1]);
        driver.settle();
    }
}

void openPieceToSound(benchmark::State& state) {
    ArrangedWindow driver(state.range(0));
    while (state.KeepRunning()) {
        state.SetIterationTime(driver.secondsUntilHeard([&] { driver.reopen(); }));
        driver.settle();
    }
}

/// The second argument is the seconds on show.
void drawTimeline(benchmark::State& state) {
    ArrangedWindow driver(state.range(0));
    auto& timeline = driver.find<ui::PieceView>("Piece");
    double start = 0;
    while (state.KeepRunning()) {
        start += 0.1;
        timeline.showSeconds({start, start + static_cast<double>(state.range(1))});
        timeline.viewport()->repaint();
    }
    state.counters["grains"] = static_cast<double>(driver.arranger().kept()->grains.size());
}

} // namespace

BENCHMARK(deleteGrainToSound)->UseManualTime()->Iterations(10)->Arg(180)->Arg(600);
BENCHMARK(grainLevelToSound)->UseManualTime()->Iterations(10)->Arg(180)->Arg(600);
BENCHMARK(switchTakeToSound)->UseManualTime()->Iterations(6)->Arg(180);
BENCHMARK(openPieceToSound)->UseManualTime()->Iterations(2)->Arg(180);
BENCHMARK(drawTimeline)->Iterations(50)->Args({600, 600})->Args({600, 20});

} // namespace tessera::test
