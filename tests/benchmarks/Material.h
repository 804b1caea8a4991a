#pragma once

#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include <benchmark/benchmark.h>

namespace tessera::test {

/// Writes a built-in sound again and again, a little slower each time, so that no frame repeats.
std::filesystem::path lengthened(const Folder& folder, const std::string& builtIn, std::int64_t seconds);

/// Writes `files` stereo sounds at 44.1 kHz into a new folder, which it returns. Each is some of the built-in sounds
/// from a place and at a speed of its own, so no two are alike.
std::filesystem::path variedLibrary(const std::filesystem::path& folder, Index files, double secondsEach,
                                    const std::string& suffix = ".wav");
/// The built-in piano in the same form.
std::filesystem::path variedSong(const Folder& folder, double seconds);

struct Usage {
    double seconds = 0;
    double peakMegabytes = 0;
};

/// Runs the program once, from its start to its exit.
Usage usageOfProgram(benchmark::State& state, const std::vector<std::string>& arguments);

/// Times the whole process, from its start to its exit, and reports its peak memory.
void timeProgram(benchmark::State& state, const std::vector<std::string>& arguments);

} // namespace tessera::test
