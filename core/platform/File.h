#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

// Files as the system has them. A failure is a std::system_error, which the caller puts into the user's words.
namespace tessera::platform {

enum class FileKind { Regular, Folder, Other };

/// What the system knows of a file without reading it. Writing to the file, or replacing it, changes this.
struct FileStatus {
    FileKind kind = FileKind::Other;
    std::uint64_t bytes = 0;
    std::int64_t modifiedNs = 0;
    /// When its content or its attributes last changed. Unlike the other time, no program can set it back.
    std::int64_t changedNs = 0;
    std::uint64_t inode = 0;

    bool operator==(const FileStatus&) const = default;
};

/// Follows links. Empty when there is no such file, or it cannot be reached.
std::optional<FileStatus> statusOf(const std::filesystem::path& path);

/// Owns an open file or one end of a pipe. Child processes do not inherit it.
class File {
public:
    File() = default;
    /// Takes what a call to the system has just returned, and throws if that call failed.
    explicit File(int descriptor);
    File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
    File& operator=(File other) noexcept {
        std::swap(descriptor_, other.descriptor_);
        return *this;
    }
    ~File();

    /// Does not wait, even for a pipe that has no writer.
    static File toRead(const std::filesystem::path& path);
    /// For a device or a pipe that is there already.
    static File toWrite(const std::filesystem::path& path);

    [[nodiscard]] int descriptor() const { return descriptor_; }
    /// A second descriptor, for a library that closes it by itself.
    [[nodiscard]] int descriptorToGiveAway() const;
    [[nodiscard]] FileStatus status() const;

    /// Returns how many bytes there were, which is fewer only at the end. Any number of threads may call it at once.
    [[nodiscard]] std::size_t readAt(std::uint64_t offset, std::span<char> into) const;
    void write(std::string_view bytes) const;

private:
    int descriptor_ = -1;
};

/// Whether new content must be on the disk before it replaces the old, so that it outlasts a power cut.
enum class Durability { Durable, Disposable };

/// Writes `pieces` end to end. Readers, and whatever is left after a kill, have either all of them or the old content.
/// The old file's permissions are kept. `path` is no link.
void replaceFile(const std::filesystem::path& path, const std::vector<std::string_view>& pieces, Durability durability);

/// What writing would fail with, as far as permissions tell. A file that is not there yet is no failure.
std::error_code whyNotWritableFile(const std::filesystem::path& path);
std::error_code whyNotWritableFolder(const std::filesystem::path& path);

/// Where the user's programs keep what they can compute again. Empty when the user has no such place.
std::filesystem::path userCacheFolder();
/// The same for their settings.
std::filesystem::path userSettingsFolder();

} // namespace tessera::platform
