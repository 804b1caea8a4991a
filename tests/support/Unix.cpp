#include "tests/support/Unix.h"

#include "core/base/Memory.h"

#include <fstream>
#include <stdexcept>

#ifndef _WIN32
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace tessera::test {

#ifdef _WIN32

Limit Limit::onFileSize(std::uint64_t /*bytes*/) {
    throw std::logic_error("Windows has no limit on the size of files.");
}

Limit Limit::onMoreMemory(double /*bytes*/) {
    throw std::logic_error("Windows has no limit on memory that a process can lift again.");
}

Limit::~Limit() = default;

#else

namespace {

/// Returns the limit that held before.
std::uint64_t exchangeLimit(int resource, std::uint64_t most) {
    rlimit limit{};
    getrlimit(resource, &limit);
    const std::uint64_t former = limit.rlim_cur;
    limit.rlim_cur = most;
    setrlimit(resource, &limit);
    return former;
}

} // namespace

Limit Limit::onFileSize(std::uint64_t bytes) {
    platform::surviveFailedWrites();
    return {RLIMIT_FSIZE, bytes};
}

Limit Limit::onMoreMemory(double bytes) {
    // Asking lets go of a spare block, which would otherwise add to the room.
    availableBytes();
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return {RLIMIT_AS, static_cast<std::uint64_t>(pages * static_cast<double>(sysconf(_SC_PAGESIZE)) + bytes)};
}

Limit::Limit(int resource, std::uint64_t most) : resource_(resource), former_(exchangeLimit(resource, most)) {}

Limit::~Limit() {
    exchangeLimit(resource_, former_);
}

#endif

} // namespace tessera::test
