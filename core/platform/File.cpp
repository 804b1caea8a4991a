#include "core/platform/File.h"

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

void requireSuccess(long result) {
    if (result < 0) {
        throw std::system_error(lastError());
    }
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

} // namespace

std::optional<FileStatus> statusOf(const fs::path& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 ? std::optional(statusFrom(status)) : std::nullopt;
}

File::File(int descriptor) : descriptor_(descriptor) {
    requireSuccess(descriptor);
}

File::~File() {
    if (descriptor_ >= 0) {
        close(descriptor_);
    }
}

File File::toRead(const fs::path& path) {
    return File(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

File File::toWrite(const fs::path& path) {
    return File(open(path.c_str(), O_WRONLY | O_CLOEXEC));
}

int File::descriptorToGiveAway() const {
    return fcntl(descriptor_, F_DUPFD_CLOEXEC, 0);
}

FileStatus File::status() const {
    struct stat found {};
    requireSuccess(fstat(descriptor_, &found));
    return statusFrom(found);
}

std::size_t File::readAt(std::uint64_t offset, std::span<char> into) const {
    std::size_t done = 0;
    while (done < into.size()) {
        const ssize_t got = pread(descriptor_, &into[done], into.size() - done, static_cast<off_t>(offset + done));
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

void File::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written >= 0 || errno != EINTR) {
            requireSuccess(written);
            bytes.remove_prefix(static_cast<std::size_t>(written));
        }
    }
}

void replaceFile(const fs::path& path, const std::vector<std::string_view>& pieces, Durability durability) {
    static std::atomic<int> serial = 0;
    const fs::path temporary =
        path.parent_path() / (".tessera-" + std::to_string(getpid()) + "-" + std::to_string(++serial));
    // A file with no name leaves nothing behind when the process is killed. Not every file system has them.
    const int nameless = open(path.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    const File file(nameless >= 0 ? nameless : open(temporary.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666));
    try {
        if (struct stat old{}; stat(path.c_str(), &old) == 0) {
            fchmod(file.descriptor(), old.st_mode & ACCESSPERMS);
        }
        for (const std::string_view piece : pieces) {
            file.write(piece);
        }
        if (durability == Durability::Durable) {
            requireSuccess(fdatasync(file.descriptor()));
        }
        if (nameless >= 0) {
            const std::string self = "/proc/self/fd/" + std::to_string(nameless);
            requireSuccess(linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary.c_str(), AT_SYMLINK_FOLLOW));
        }
        requireSuccess(rename(temporary.c_str(), path.c_str()));
    } catch (const std::system_error&) {
        unlink(temporary.c_str());
        throw;
    }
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

} // namespace tessera::platform
