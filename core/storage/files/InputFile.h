#pragma once

#include "core/base/Context.h"
#include "core/base/Error.h"
#include "core/platform/File.h"

#include <filesystem>

namespace tessera {

/// A file that is missing or cannot be used. The window offers to locate it.
class FileError : public Error {
public:
    FileError(std::filesystem::path file, std::string why, const std::string& advice);

    /// The same as a warning, for a file in a folder.
    [[nodiscard]] std::string asSkipped() const;

    std::filesystem::path path;
    std::string cause;
};

FileError noSoundsIn(const std::filesystem::path& folder);

/// A regular file, open for reading. Never a device or a pipe, which could block or go on for ever.
class InputFile {
public:
    /// Throws a FileError.
    explicit InputFile(std::filesystem::path path);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] const platform::File& handle() const { return handle_; }
    /// As it was when the file was opened.
    [[nodiscard]] const platform::FileStatus& status() const { return status_; }
    [[nodiscard]] Index bytes() const { return status_.bytes; }

    /// Fewer bytes at the end of the file.
    [[nodiscard]] std::string read(Index offset, Index count) const;
    /// Throws a FileError about a `kind` of file that is never so large.
    [[nodiscard]] std::string readAll(Index mostBytes, const std::string& kind) const;
    /// A hash of the content, to notice a change by. Projects store it, so it must stay as it is.
    [[nodiscard]] std::uint64_t fingerprint(const Context& context) const;

private:
    std::filesystem::path path_;
    platform::File handle_;
    platform::FileStatus status_;
};

/// An empty file that marks a folder of collected sounds.
inline constexpr const char* collectedMark = ".collected-by-tessera";

/// The files in a folder and below it, in the order of their names' bytes. Hidden ones are passed over. So are a link
/// to a folder that has been seen, and a subfolder of collected sounds, which has a copy of some project's target.
std::vector<std::filesystem::path> filesUnder(const std::filesystem::path& folder, const Context& context);

} // namespace tessera
