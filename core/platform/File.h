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

/// One name for all the ways to reach a folder, through links of any kind. Empty when it cannot be reached.
std::filesystem::path realPathOf(const std::filesystem::path& folder);

/// A descriptor, or on Windows a HANDLE.
#ifdef _WIN32
using Handle = std::intptr_t;
#else
using Handle = int;
#endif

/// Owns an open file or one end of a pipe. Child processes do not inherit it.
class File {
public:
    File() = default;
    /// Takes what a call to the system has just returned, and throws if that call failed.
    explicit File(Handle handle);
    File(File&& other) noexcept : handle_(std::exchange(other.handle_, -1)) {}
    File& operator=(File other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~File();

    /// Does not wait, even for a pipe that has no writer. The file may be replaced or removed while it is open.
    static File toRead(const std::filesystem::path& path);
    /// For a device or a pipe that is there already.
    static File toWrite(const std::filesystem::path& path);
    /// Makes the file, or empties the one that is there.
    static File toFill(const std::filesystem::path& path);

    [[nodiscard]] Handle handle() const { return handle_; }
    [[nodiscard]] FileStatus status() const;

    /// Returns how many bytes there were, which is fewer only at the end. Any number of threads may call it at once.
    [[nodiscard]] std::size_t readAt(std::uint64_t offset, std::span<char> into) const;
    /// The same for the next bytes of a pipe.
    [[nodiscard]] std::size_t read(std::span<char> into) const;
    void write(std::string_view bytes) const;
    /// Sets where the next write goes.
    void seek(std::uint64_t offset) const;
    /// Returns once the content would outlast a power cut.
    void makeDurable() const;

private:
    Handle handle_ = -1;
};

/// Whether new content must be on the disk before it replaces the old, so that it outlasts a power cut.
enum class Durability { Durable, Disposable };

/// Writes `pieces` end to end. Readers, and whatever is left after a kill, have either all of them or the old content.
/// The old file's permissions are kept. `path` is no link.
void replaceFile(const std::filesystem::path& path, const std::vector<std::string_view>& pieces, Durability durability);

/// A new file in `folder` that leaves nothing behind when the process is killed. Empty where there is no such thing.
std::optional<File> namelessFileIn(const std::filesystem::path& folder);
/// The path under which this process can open it again.
std::filesystem::path pathOfNameless(const File& nameless);
void giveName(const File& nameless, const std::filesystem::path& path);

/// Gives a file the name of another in its folder, whose permissions it takes over. On Windows that fails as
/// device_or_resource_busy while another program holds the other file open and will not share it.
void moveOver(const std::filesystem::path& from, const std::filesystem::path& to);

/// Whether a write has failed because the disk, or the user's share of it, is full.
bool isOutOfRoom(std::error_code failure);

/// What writing would fail with, as far as permissions tell. A file that is not there yet is no failure.
std::error_code whyNotWritableFile(const std::filesystem::path& path);
std::error_code whyNotWritableFolder(const std::filesystem::path& path);

/// Where the user's programs keep what they can compute again. Empty when the user has no such place.
std::filesystem::path userCacheFolder();
/// The same for their settings.
std::filesystem::path userSettingsFolder();
/// The same for what they keep on the user's behalf.
std::filesystem::path userDataFolder();

} // namespace tessera::platform
