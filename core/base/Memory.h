#pragma once

#include <cstddef>
#include <string_view>

namespace tessera {

/// Memory for a matrix: aligned for vector loads, and on huge pages when large. Null when there is none.
void* allocateAligned(std::size_t bytes);
void freeAligned(void* memory);

/// What this process may still allocate, by the machine, its control group and its address-space limit.
double availableBytes();

/// Throws an Error with both figures and `waysOut` unless `bytes` are available.
void requireMemory(double bytes, std::string_view job, std::string_view waysOut);

} // namespace tessera
