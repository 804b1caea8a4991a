#include "core/platform/Allocator.h"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>

namespace tessera::platform {
namespace {

constexpr double noLimit = std::numeric_limits<double>::infinity();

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

void preferHugePages(void* block, std::size_t bytes) {
    madvise(block, bytes, MADV_HUGEPAGE);
}

double roomInMemory() {
    const double inMachine = 1024 * kernelFigure("/proc/meminfo", "MemAvailable:").value_or(noLimit);
    return std::max(0.0, std::min({inMachine, roomInControlGroups(), roomInAddressSpace()}));
}

} // namespace tessera::platform
