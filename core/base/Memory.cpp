#include "core/base/Memory.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <malloc.h>
#include <optional>

namespace tessera {
namespace {

constexpr double noLimit = std::numeric_limits<double>::infinity();

/// The number after `label` in a file of the kernel's, or the file's first word when `label` is empty.
std::optional<double> kernelFigure(const std::filesystem::path& file, std::string_view label = {}) {
    std::ifstream stream(file);
    std::string word;
    while (!label.empty() && stream >> word && word != label) {
    }
    return stream >> word ? parseNumber(word) : std::nullopt;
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

constexpr std::size_t hugePageBytes = 2 << 20;

/// malloc hands blocks this large straight back to the kernel, which zeroes them again for the next step's matrix.
/// So the latest is kept until another is wanted.
constexpr std::size_t leastSpareBytes = 32 << 20;
std::atomic<void*> spareBlock = nullptr;

/// Null unless the spare block has about this size. Either way it is spare no longer.
void* takeSpareBlock(std::size_t bytes) {
    void* block = spareBlock.exchange(nullptr);
    if (const std::size_t room = malloc_usable_size(block); room >= bytes && room <= bytes + 2 * hugePageBytes) {
        return block;
    }
    std::free(block);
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
    void* memory = std::aligned_alloc(alignment, rounded);
    if (huge && memory != nullptr) {
        madvise(memory, rounded, MADV_HUGEPAGE);
    }
    return memory;
}

void freeAligned(void* memory) {
    std::free(malloc_usable_size(memory) >= leastSpareBytes ? spareBlock.exchange(memory) : memory);
}

double availableBytes() {
    std::free(spareBlock.exchange(nullptr));
    const double inMachine = 1024 * kernelFigure("/proc/meminfo", "MemAvailable:").value_or(noLimit);
    return std::max(0.0, std::min({inMachine, roomInControlGroups(), roomInAddressSpace()}));
}

void requireMemory(double bytes, std::string_view job, std::string_view waysOut) {
    if (const double available = availableBytes(); bytes > available) {
        throw Error(join(job, " needs about ", formatBytes(bytes), " of memory and ", formatBytes(available),
                         " is available. ", waysOut));
    }
}

} // namespace tessera
