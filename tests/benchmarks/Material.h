#pragma once

#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include <benchmark/benchmark.h>

namespace tessera::test {

/// Writes a built-in sound again and again, a little slower each time, so that no frame repeats.
std::filesystem::path lengthened(const Folder& folder, const std::string& builtIn, std::int64_t seconds);

/// Times the whole process, from its start to its exit, and reports its peak memory.
void timeProgram(benchmark::State& state, const std::vector<std::string>& arguments);

} // namespace tessera::test
