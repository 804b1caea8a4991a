#include "core/platform/File.h"

#include "core/platform/posix/Extras.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>

namespace tessera::platform {
namespace {

namespace fs = std::filesystem;

std::error_code lastError() {
    return {errno, std::generic_category()};
}

FileStatus statusFrom(const struct stat& status) {
    const auto nanoseconds = [](timespec time) { return time.tv_sec * 1'000'000'000 + time.tv_nsec; };
    const FileKind folderOrOther = S_ISDIR(status.st_mode) ? FileKind::Folder : FileKind::Other;
    return {S_ISREG(status.st_mode) ? FileKind::Regular : folderOrOther, static_cast<std::uint64_t>(status.st_size),
            nanoseconds(status.st_mtim), nanoseconds(status.st_ctim), status.st_ino};
}

fs::path absolutePathIn(const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value == '/' ? value : "";
}

fs::path userFolder(const char* variable, const char* inHome) {
    if (fs::path chosen = absolutePathIn(variable); !chosen.empty()) {
        return chosen;
    }
    const fs::path home = absolutePathIn("HOME");
    return home.empty() ? home : home / inHome;
}

void copyPermissions(const fs::path& from, const File& to) {
    if (struct stat old{}; stat(from.c_str(), &old) == 0) {
        fchmod(to.handle(), old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    }
}

/// Calls `readSome` with the number of bytes so far, until there are `count` or it gives none.
template <typename Read>
std::size_t readUpTo(std::size_t count, const Read& readSome) {
    std::size_t done = 0;
    while (done < count) {
        const ssize_t got = readSome(done);
        if (got == 0) {
            break;
        }
        if (got > 0 || errno != EINTR) {
            requireSuccess(got);
            done += static_cast<std::size_t>(got);
        }
    }
    return done;
}

} // namespace

void requireSuccess(long result) {
    if (result < 0) {
        throw std::system_error(lastError());
    }
}

std::optional<FileStatus> statusOf(const fs::path& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 ? std::optional(statusFrom(status)) : std::nullopt;
}

fs::path realPathOf(const fs::path& folder) {
    std::error_code ignored;
    return fs::canonical(folder, ignored);
}

File::File(Handle handle) : handle_(handle) {
    requireSuccess(handle);
}

File::~File() {
    if (handle_ >= 0) {
        close(handle_);
    }
}

File File::toRead(const fs::path& path) {
    return File(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

File File::toWrite(const fs::path& path) {
    return File(open(path.c_str(), O_WRONLY | O_CLOEXEC));
}

File File::toFill(const fs::path& path) {
    return File(open(path.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC, 0666));
}

FileStatus File::status() const {
    struct stat found {};
    requireSuccess(fstat(handle_, &found));
    return statusFrom(found);
}

std::size_t File::readAt(std::uint64_t offset, std::span<char> into) const {
    return readUpTo(into.size(), [&](std::size_t done) {
        return pread(handle_, &into[done], into.size() - done, static_cast<off_t>(offset + done));
    });
}

std::size_t File::read(std::span<char> into) const {
    return readUpTo(into.size(), [&](std::size_t done) { return ::read(handle_, &into[done], into.size() - done); });
}

void File::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t written = ::write(handle_, bytes.data(), bytes.size());
        if (written >= 0 || errno != EINTR) {
            requireSuccess(written);
            bytes.remove_prefix(static_cast<std::size_t>(written));
        }
    }
}

void File::seek(std::uint64_t offset) const {
    requireSuccess(lseek(handle_, static_cast<off_t>(offset), SEEK_SET));
}

void File::makeDurable() const {
    requireSuccess(fsync(handle_));
}

void replaceFile(const fs::path& path, const std::vector<std::string_view>& pieces, Durability durability) {
    static std::atomic<int> serial = 0;
    const fs::path temporary =
        path.parent_path() / (".tessera-" + std::to_string(getpid()) + "-" + std::to_string(++serial));
    std::optional<File> nameless = namelessFileIn(path.parent_path());
    const File file =
        nameless ? std::move(*nameless) : File(open(temporary.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666));
    try {
        // Before the first byte, so that private content is never open to others.
        copyPermissions(path, file);
        for (const std::string_view piece : pieces) {
            file.write(piece);
        }
        if (durability == Durability::Durable) {
            file.makeDurable();
        }
        if (nameless) {
            giveName(file, temporary);
        }
        requireSuccess(rename(temporary.c_str(), path.c_str()));
    } catch (const std::system_error&) {
        unlink(temporary.c_str());
        throw;
    }
}

void moveOver(const fs::path& from, const fs::path& to) {
    copyPermissions(to, File::toRead(from));
    requireSuccess(rename(from.c_str(), to.c_str()));
}

bool isOutOfRoom(std::error_code failure) {
    return failure == std::errc::no_space_on_device || failure.value() == EDQUOT;
}

std::error_code whyNotWritableFile(const fs::path& path) {
    if (const std::error_code failure = whyNotWritableFolder(path.parent_path())) {
        return failure;
    }
    return access(path.c_str(), W_OK) == 0 || errno == ENOENT ? std::error_code() : lastError();
}

std::error_code whyNotWritableFolder(const fs::path& path) {
    return access((path / ".").c_str(), W_OK | X_OK) == 0 ? std::error_code() : lastError();
}

fs::path userCacheFolder() {
    return userFolder("XDG_CACHE_HOME", ".cache");
}

fs::path userSettingsFolder() {
    return userFolder("XDG_CONFIG_HOME", ".config");
}

fs::path userDataFolder() {
    return userFolder("XDG_DATA_HOME", ".local/share");
}

} // namespace tessera::platform
