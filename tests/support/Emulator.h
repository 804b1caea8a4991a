#pragma once

#include <string>
#include <vector>

// What differs when the tests were built for another processor, and run under qemu.

/// Skips the rest of a test under qemu, and says what it would need.
#define NEEDS_REAL_PROCESSOR_FOR(what)                                                                                 \
    if (!tessera::test::emulatorCommand().empty()) {                                                                   \
        GTEST_SKIP() << "qemu does not offer " << (what);                                                              \
    }

namespace tessera::test {

/// The words to put before a program that was built with the tests. There are none on the real processor.
inline std::vector<std::string> emulatorCommand() {
    return {TESSERA_EMULATOR};
}

} // namespace tessera::test
