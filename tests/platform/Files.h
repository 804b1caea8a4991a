#pragma once

#include "core/platform/File.h"

#include <gmock/gmock.h>

// Looking at files, pipes and folders, for the tests of the platform.

namespace tessera::test {

/// The next bytes of a pipe. They are fewer than `most` only at its end.
inline std::string nextBytesOf(const platform::File& pipe, std::size_t most) {
    std::string bytes(most, '\0');
    bytes.resize(pipe.read(bytes));
    return bytes;
}

inline std::string bytesAt(const platform::File& file, std::uint64_t offset, std::size_t most) {
    std::string bytes(most, '\0');
    bytes.resize(file.readAt(offset, bytes));
    return bytes;
}

/// Hidden files are listed too.
inline std::vector<std::string> entriesOf(const std::filesystem::path& folder) {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        names.push_back(entry.path().filename().string());
    }
    return names;
}

inline auto throwsSystemError(std::errc cause) {
    return testing::Throws<std::system_error>(testing::Property(&std::system_error::code, cause));
}

} // namespace tessera::test
