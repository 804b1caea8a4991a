#include "core/storage/codecs/SoundFile.h"
#include "tests/benchmarks/Material.h"
#include "tests/support/WindowDriver.h"

// The studio preset at the sizes that musicians have: 44.1 kHz, stereo, and files that all differ.

namespace tessera::test {
namespace {

double secondsToDecode(const std::filesystem::path& folder) {
    const std::vector<std::filesystem::path> files(std::filesystem::directory_iterator(folder), {});
    Context context;
    QElapsedTimer timer;
    timer.start();
    context.forEach(files.size(), [&](Index file) { std::ignore = readSound(InputFile(files[file]), context); });
    return 1e-9 * static_cast<double>(timer.nsecsElapsed());
}

/// The arguments are the seconds of target, the number of files, and the milliseconds of each. The time is that of the
/// second run. The counters have the first run, and what decoding the library once takes on all cores.
void library(benchmark::State& state, const std::string& suffix) {
    const Folder folder;
    const auto sources =
        variedLibrary(folder / "library", state.range(1), 1e-3 * static_cast<double>(state.range(2)), suffix);
    const std::vector<std::string> arguments{
        "mosaic",   "--preset", "studio", "--target",        variedSong(folder, static_cast<double>(state.range(0))),
        "--source", sources,    "-o",     folder / "out.wav"};
    qputenv("XDG_CACHE_HOME", (folder / "cache").c_str());
    state.counters["decoding s"] = secondsToDecode(sources);
    const Usage first = usageOfProgram(state, arguments);
    state.counters["first s"] = first.seconds;
    state.counters["first MB"] = first.peakMegabytes;
    timeProgram(state, arguments);
}

/// Times a change to the recipe until a loop of 4 s is heard anew. The arguments are as for `library`.
template <typename Change>
void untilTheLoopIsHeard(benchmark::State& state, const Change& change) {
    WindowDriver driver;
    Project project{exampleRecipe("studio")};
    project.recipe.inputs = {
        {"target", {{variedSong(driver.folder, static_cast<double>(state.range(0)))}}},
        {"source",
         {{variedLibrary(driver.folder / "library", state.range(1), 1e-3 * static_cast<double>(state.range(2)))}}}};
    project.view.loop = Interval{8, 12};
    driver.restart(project, driver.folder / "benchmark.tessera");
    for (Index round = 0; state.KeepRunning(); ++round) {
        driver.settle();
        const SharedSound old = driver.engine().playback().chosen()->sound;
        Recipe recipe = driver.recipe();
        change(recipe, round);
        QElapsedTimer timer;
        timer.start();
        driver.engine().document().edit(recipe, "the change");
        WindowDriver::waitFor([&] { return driver.engine().playback().chosen()->sound != old; });
        state.SetIterationTime(1e-9 * static_cast<double>(timer.nsecsElapsed()));
    }
}

void untickingToLoop(benchmark::State& state) {
    untilTheLoopIsHeard(state, [](Recipe& recipe, Index round) {
        recipe.setEdit({"source", 0, join(round, ".wav")}, {.excluded = true});
    });
}

void balanceToLoop(benchmark::State& state) {
    untilTheLoopIsHeard(
        state, [](Recipe& recipe, Index round) { recipe.settings.values["balance"] = round % 2 == 0 ? 0.4 : 0.3; });
}

} // namespace

BENCHMARK_CAPTURE(library, wav, ".wav")
    ->UseRealTime()
    ->Iterations(1)
    ->Args({20, 1, 60'000})
    ->Args({20, 20, 180'000})
    ->Args({20, 5'000, 500})
    ->Args({20, 20'000, 500})
    ->Args({180, 10, 60'000})
    ->Args({1800, 10, 60'000})
    ->Args({180, 200, 180'000});
BENCHMARK_CAPTURE(library, flac, ".flac")->UseRealTime()->Iterations(1)->Args({20, 20, 180'000});
BENCHMARK(untickingToLoop)->UseManualTime()->Iterations(4)->Args({20, 5'000, 500});
BENCHMARK(balanceToLoop)->UseManualTime()->Iterations(4)->Args({20, 1, 60'000})->Args({180, 10, 60'000});

} // namespace tessera::test
