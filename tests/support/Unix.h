#pragma once

#include "core/platform/Names.h"
#include "core/platform/Process.h"

#include <cstdint>

// What only the tests on Unix can do.

/// Skips the rest of a test on Windows, and says what it would need.
#define NEEDS_UNIX_FOR(what)                                                                                           \
    if (tessera::platform::isWindows) {                                                                                \
        GTEST_SKIP() << "Needs " << (what);                                                                            \
    }

namespace tessera::test {

/// "két" in Latin-1, which is not UTF-8. Windows has no such names, and there it is what Tessera makes of it.
inline const std::string latinName = platform::usablePathText("k\xe9t");

/// While it lives, the process is held to a limit.
class Limit {
public:
    /// Stands in for a full disk.
    static Limit onFileSize(std::uint64_t bytes);
    static Limit onMoreMemory(double bytes);
    ~Limit();
    Limit(const Limit&) = delete;
    Limit& operator=(const Limit&) = delete;

private:
    Limit(int resource, std::uint64_t most);

    int resource_;
    std::uint64_t former_ = 0;
};

} // namespace tessera::test
