#include "core/platform/Allocator.h"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <memory>
#include <optional>

namespace tessera::platform {
namespace {

constexpr double noLimit = std::numeric_limits<double>::infinity();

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

/// The number after `label` in a file of the kernel's, or the file's first word when `label` is empty.
std::optional<double> kernelFigure(const std::filesystem::path& file, std::string_view label = {}) {
    std::ifstream stream(file);
    for (std::string word; !label.empty() && stream >> word && word != label;) {
    }
    double figure = 0;
    return stream >> figure ? std::optional(figure) : std::nullopt;
}

/// The tightest limit of `group` and its ancestors. File cache does not count as used, since it gives way.
double roomInGroup(const std::filesystem::path& root, std::filesystem::path group, const char* limitFile,
                   std::string_view usedLabel) {
    double room = noLimit;
    while (true) {
        if (const auto limit = kernelFigure(root / group / limitFile)) {
            room = std::min(room, *limit - kernelFigure(root / group / "memory.stat", usedLabel).value_or(0));
        }
        if (group.empty()) {
            return room;
        }
        group = group.parent_path();
    }
}

double roomInControlGroups() {
    double room = noLimit;
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const std::string group = line.substr(line.find(":/") + 2);
        if (line.starts_with("0::/")) {
            room = std::min(room, roomInGroup("/sys/fs/cgroup", group, "memory.max", "anon"));
        } else if (line.find(":memory:/") != std::string::npos) {
            room = std::min(room, roomInGroup("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes", "total_rss"));
        }
    }
    return room;
}

double roomInAddressSpace() {
    rlimit limit{};
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return noLimit;
    }
    return static_cast<double>(limit.rlim_cur) - 1024 * kernelFigure("/proc/self/status", "VmSize:").value_or(0);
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

void preferHugePages(void* block, std::size_t bytes) {
    madvise(block, bytes, MADV_HUGEPAGE);
}

double roomInMemory() {
    const double inMachine = 1024 * kernelFigure("/proc/meminfo", "MemAvailable:").value_or(noLimit);
    return std::max(0.0, std::min({inMachine, roomInControlGroups(), roomInAddressSpace()}));
}

} // namespace tessera::platform
