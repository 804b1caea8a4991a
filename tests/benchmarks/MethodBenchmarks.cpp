#include "core/audio/LiveChain.h"
#include "core/base/Error.h"
#include "tests/benchmarks/Material.h"

#include <thread>

namespace tessera::test {
namespace {

/// The arguments are the seconds of target and of source, and the number of such sources.
void process(benchmark::State& state, const std::vector<std::string>& command) {
    const Folder folder;
    std::vector<std::string> arguments = command;
    arguments.insert(arguments.end(),
                     {"--target", lengthened(folder, "piano", state.range(0)), "-o", folder / "out.wav"});
    for (std::int64_t source = 0; source < state.range(2); ++source) {
        arguments.insert(arguments.end(), {"--source", lengthened(folder, "bees", state.range(1) + source)});
    }
    timeProgram(state, arguments);
}

Recipe recipeOn(const std::string& method, const std::filesystem::path& target, const std::filesystem::path& source) {
    Recipe recipe = catalogue().method(method).recipe();
    recipe.inputs = {{"target", {{target}}}, {"source", {{source}}}};
    return recipe;
}

/// Blocks of 256 samples arrive in real time, so each has 5.8 ms. The source is 3 min long.
void slowestLiveBlock(benchmark::State& state) {
    const Folder folder;
    Context context;
    const std::unique_ptr<LiveProcessor> processor =
        Trial(recipeOn("vocode", lengthened(folder, "piano", 1), lengthened(folder, "bees", 180)))
            .run()
            .as<Streaming>()
            .live({}, context);
    const Sound input = noise(10, 1, processor->rateHz());
    std::array<float, 2 * LiveChain::blockSamples> stereo{};
    while (state.KeepRunning()) {
        std::vector<double> seconds;
        for (Index first = 0; first + LiveChain::blockSamples < input.length(); first += LiveChain::blockSamples) {
            const auto start = std::chrono::steady_clock::now();
            processor->process({&input.samples[first], LiveChain::blockSamples}, stereo);
            seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
            std::this_thread::sleep_until(start + std::chrono::microseconds(5805));
        }
        std::ranges::sort(seconds);
        state.SetIterationTime(seconds.back());
        state.counters["median ms"] = 1000 * seconds[seconds.size() / 2];
    }
}

/// Cancels a short run on 3 min sounds at many moments, and takes the longest wait.
void slowestRetileCancel(benchmark::State& state) {
    const Folder folder;
    Recipe recipe = recipeOn("retile", lengthened(folder, "piano", 180), lengthened(folder, "bees", 180));
    recipe.settings =
        recipe.settings.overriddenBy({{{"learn-iterations", 1.0}, {"iterations", 2.0}, {"griffin-lim", 1.0}}});
    while (state.KeepRunning()) {
        double longest = 0;
        for (int milliseconds = 50; milliseconds < 3600; milliseconds += 290) {
            std::atomic<bool> cancelled = false;
            std::thread job([&] {
                try {
                    Context context(0, &cancelled);
                    Loader loader(catalogue());
                    const SharedRun run = loader.prepare(loader.load(recipe, context), context).run;
                    benchmark::DoNotOptimize(Session(run, 0).at(run->lastPosition(), context).result());
                } catch (const Cancelled&) {
                    // That is what is timed.
                }
            });
            std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
            const auto start = std::chrono::steady_clock::now();
            cancelled = true;
            job.join();
            longest =
                std::max(longest, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        }
        state.SetIterationTime(longest);
    }
}

} // namespace

BENCHMARK_CAPTURE(process, retile, {"retile"})
    ->UseRealTime()
    ->Iterations(1)
    ->Args({20, 60, 1})
    ->Args({200, 600, 1})
    ->Args({180, 180, 3});
BENCHMARK_CAPTURE(process, vocode, {"vocode"})->UseRealTime()->Iterations(3)->Args({20, 180, 1});
BENCHMARK(slowestLiveBlock)->UseManualTime()->Iterations(1);
BENCHMARK(slowestRetileCancel)->UseManualTime()->Iterations(1);

} // namespace tessera::test
