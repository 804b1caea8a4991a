#include "core/platform/Processor.h"
#include "tests/benchmarks/Material.h"

#include <ctime>
#include <thread>

// The live methods at 44.1 kHz in stereo, on blocks that arrive in real time.

namespace tessera::test {
namespace {

constexpr Index liveBlockSamples = 256;

double secondsOnClock(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

double percentile(std::vector<double> values, double percent) {
    std::ranges::sort(values);
    return values[static_cast<Index>(percent / 100 * static_cast<double>(values.size() - 1))];
}

/// The argument is the minutes of source, in files of 3 min. The time is the processor time of a block at the 99th
/// percentile. The counters are in percent of a block's length: that again, the same by the wall clock, which includes
/// waiting for a core, the slowest block, and the mean of the processing thread and of all others.
void liveBlock(benchmark::State& state, const std::string& preset) {
    const Folder folder;
    const auto song = variedSong(folder, 20);
    Recipe recipe = catalogue().method("mosaic").recipe(preset);
    recipe.inputs = {{"target", {{song}}}, {"source", {{variedLibrary(folder / "library", state.range(0) / 3, 180)}}}};
    const Trial trial(recipe);
    const Sound input = readBack(song);
    const double blockSeconds = static_cast<double>(liveBlockSamples) / input.rateHz;
    Context context;
    const platform::FlushDenormals flush;
    while (state.KeepRunning()) {
        const double beforeMaking = secondsOnClock(CLOCK_PROCESS_CPUTIME_ID);
        const auto processor = trial.run().as<Streaming>().live({input.rateHz}, context);
        const double allAtStart = secondsOnClock(CLOCK_PROCESS_CPUTIME_ID);
        const double ownAtStart = secondsOnClock(CLOCK_THREAD_CPUTIME_ID);
        std::vector<double> own;
        std::vector<double> wall;
        std::array<float, 2 * liveBlockSamples> stereo{};
        auto due = std::chrono::steady_clock::now();
        for (Index first = 0; first + liveBlockSamples <= input.length(); first += liveBlockSamples) {
            const double wallBefore = secondsOnClock(CLOCK_MONOTONIC);
            const double ownBefore = secondsOnClock(CLOCK_THREAD_CPUTIME_ID);
            processor->process({&input.samples[first], liveBlockSamples}, stereo);
            own.push_back(secondsOnClock(CLOCK_THREAD_CPUTIME_ID) - ownBefore);
            wall.push_back(secondsOnClock(CLOCK_MONOTONIC) - wallBefore);
            due += std::chrono::nanoseconds(std::llround(1e9 * blockSeconds));
            std::this_thread::sleep_until(due);
        }
        const double ownSeconds = secondsOnClock(CLOCK_THREAD_CPUTIME_ID) - ownAtStart;
        const double otherSeconds = secondsOnClock(CLOCK_PROCESS_CPUTIME_ID) - allAtStart - ownSeconds;
        state.SetIterationTime(percentile(own, 99));
        state.counters["99th %"] = 100 * percentile(own, 99) / blockSeconds;
        state.counters["99th wall %"] = 100 * percentile(wall, 99) / blockSeconds;
        state.counters["slowest %"] = 100 * percentile(own, 100) / blockSeconds;
        state.counters["mean %"] = 100 * ownSeconds / input.seconds();
        state.counters["others %"] = 100 * otherSeconds / input.seconds();
        state.counters["making s"] = allAtStart - beforeMaking;
    }
}

} // namespace

BENCHMARK_CAPTURE(liveBlock, live, "live")->UseManualTime()->Iterations(1)->Arg(3)->Arg(60)->Arg(600);
BENCHMARK_CAPTURE(liveBlock, hits, "hits")->UseManualTime()->Iterations(1)->Arg(60);

} // namespace tessera::test
