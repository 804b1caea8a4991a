#pragma once

#include "core/platform/File.h"

namespace tessera::platform {

/// A file that is written in place, so that a kill leaves all that was written until then. It may be a pipe.
class GrowingFile {
public:
    /// Makes the file, or empties the one that is there.
    explicit GrowingFile(const std::filesystem::path& path);

    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
    /// `offset` is at most the file's size. A pipe cannot go back, so it only gets what lies past its end.
    void writeAt(std::uint64_t offset, std::string_view content);
    /// Returns once the content would outlast a power cut.
    void makeDurable() const;

private:
    File file_;
    bool isRegular_;
    std::uint64_t bytes_ = 0;
};

} // namespace tessera::platform
