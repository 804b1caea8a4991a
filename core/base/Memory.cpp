#include "core/base/Memory.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/platform/Allocator.h"

#include <atomic>

namespace tessera {
namespace {

using platform::hugePageBytes;

/// malloc hands blocks this large straight back to the kernel, which zeroes them again for the next step's matrix.
/// So the latest is kept until another is wanted.
constexpr std::size_t leastSpareBytes = 32 << 20;
std::atomic<void*> spareBlock = nullptr;

/// Null unless the spare block has about this size. Either way it is spare no longer.
void* takeSpareBlock(std::size_t bytes) {
    void* block = spareBlock.exchange(nullptr);
    if (const std::size_t room = platform::sizeOfBlock(block); room >= bytes && room <= bytes + 2 * hugePageBytes) {
        return block;
    }
    platform::release(block);
    return nullptr;
}

} // namespace

void* allocateAligned(std::size_t bytes) {
    if (void* spare = bytes >= leastSpareBytes ? takeSpareBlock(bytes) : nullptr) {
        return spare;
    }
    constexpr std::size_t cacheLineBytes = 64;
    // Every step writes a fresh matrix, and faulting it in 4 kB at a time costs more than the rules do.
    const bool huge = bytes >= hugePageBytes * 3 / 4;
    const std::size_t alignment = huge ? hugePageBytes : cacheLineBytes;
    const std::size_t rounded = (bytes + alignment - 1) / alignment * alignment;
    void* memory = platform::allocate(rounded, alignment);
    if (huge && memory != nullptr) {
        platform::preferHugePages(memory, rounded);
    }
    return memory;
}

void freeAligned(void* memory) {
    platform::release(platform::sizeOfBlock(memory) >= leastSpareBytes ? spareBlock.exchange(memory) : memory);
}

double availableBytes() {
    platform::release(spareBlock.exchange(nullptr));
    return platform::roomInMemory();
}

void requireMemory(double bytes, std::string_view job, std::string_view waysOut) {
    if (const double available = availableBytes(); bytes > available) {
        throw TooLarge(join(job, " needs about ", formatBytes(bytes), " of memory and ", formatBytes(available),
                            " is available. ", waysOut));
    }
}

} // namespace tessera
