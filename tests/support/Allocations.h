#pragma once

#include <cstdint>

namespace tessera::test {

/// How many times our own code has allocated so far, on all threads.
std::uint64_t allocationCount();

} // namespace tessera::test
