#pragma once

#include <cstddef>

namespace tessera::platform {

/// `bytes` is a multiple of `alignment`. Null when there is no memory.
void* allocate(std::size_t bytes, std::size_t alignment);
void release(void* block);
/// At least what was asked for, and 0 for null.
std::size_t sizeOfBlock(void* block);

constexpr std::size_t hugePageBytes = 2 << 20;
/// A hint for a block that is aligned to hugePageBytes.
void preferHugePages(void* block, std::size_t bytes);

/// What this process may still allocate, by the machine and by the limits that are set on the process.
double roomInMemory();

} // namespace tessera::platform
