#include "core/platform/Allocator.h"

#include <cstdlib>
#include <limits>
#include <memory>

namespace tessera::platform {
namespace {

/// Keeps the sum of a size and its padding from wrapping around.
constexpr std::size_t mostBytes = std::numeric_limits<std::size_t>::max() / 2;

/// Lies just before each aligned block.
struct Header {
    void* start;
    std::size_t bytes;
};

Header& headerOf(void* block) {
    return *(static_cast<Header*>(block) - 1);
}

} // namespace

void* allocate(std::size_t bytes, std::size_t alignment) {
    // glibc's aligned_alloc asks for more than it keeps, so it cannot reuse the hole that an equal block has left. That
    // wastes gigabytes when thousands of files are read.
    std::size_t room = bytes + alignment;
    auto* header = bytes < mostBytes ? static_cast<Header*>(std::malloc(sizeof(Header) + room)) : nullptr;
    if (header == nullptr) {
        return nullptr;
    }
    void* block = header + 1;
    std::align(alignment, bytes, block, room);
    headerOf(block) = {header, bytes};
    return block;
}

void release(void* block) {
    if (block != nullptr) {
        std::free(headerOf(block).start);
    }
}

std::size_t sizeOfBlock(void* block) {
    return block != nullptr ? headerOf(block).bytes : 0;
}

} // namespace tessera::platform
