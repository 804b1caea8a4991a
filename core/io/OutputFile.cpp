#include "core/io/OutputFile.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/io/Descriptor.h"

#include <atomic>
#include <fcntl.h>
#include <sys/stat.h>

namespace tessera {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, int code) {
    const char* advice = "Choose another place.";
    if (code == ENOSPC || code == EDQUOT || code == EFBIG) {
        advice = "Make room, or choose another disk.";
    } else if (code == ENOENT) {
        advice = "Make its folder first.";
    }
    throw Error(join("Cannot write ", inQuotes(path.string()), ": ", lowerCase(describeErrno(code)), ". ", advice));
}

/// Where `path` leads, so that writing through a link keeps the link.
fs::path destinationOf(const fs::path& path) {
    std::error_code failure;
    fs::path resolved = fs::weakly_canonical(fs::absolute(path, failure), failure);
    if (failure) {
        refuse(path, failure.value());
    }
    return resolved;
}

bool writeAll(const Descriptor& file, const std::vector<std::string_view>& pieces) {
    for (std::string_view rest : pieces) {
        while (!rest.empty()) {
            const ssize_t written = write(file.number(), rest.data(), rest.size());
            if (written < 0 && errno != EINTR) {
                return false;
            }
            rest.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
        }
    }
    return true;
}

bool isDeviceOrPipe(const fs::path& path) {
    std::error_code ignored;
    return fs::is_other(path, ignored);
}

} // namespace

void writeAtomically(const fs::path& path, const std::vector<std::string_view>& pieces) {
    requireWritableFile(path);
    if (isDeviceOrPipe(path)) {
        const Descriptor stream(open(path.c_str(), O_WRONLY | O_CLOEXEC));
        if (!stream.isOpen() || !writeAll(stream, pieces)) {
            refuse(path, errno);
        }
        return;
    }
    static std::atomic<int> serial = 0;
    const fs::path destination = destinationOf(path);
    const fs::path temporary = destination.parent_path() / join(".tessera-", getpid(), "-", ++serial);
    // A file with no name leaves nothing behind when the process is killed. Not every file system has them.
    Descriptor file(open(destination.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
    const bool nameless = file.isOpen();
    if (!nameless) {
        file = Descriptor(open(temporary.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666));
    }
    if (struct stat old{}; file.isOpen() && stat(destination.c_str(), &old) == 0) {
        fchmod(file.number(), old.st_mode & ACCESSPERMS);
    }
    const std::string self = join("/proc/self/fd/", file.number());
    const bool written =
        file.isOpen() && writeAll(file, pieces) && fdatasync(file.number()) == 0 &&
        (!nameless || linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary.c_str(), AT_SYMLINK_FOLLOW) == 0) &&
        rename(temporary.c_str(), destination.c_str()) == 0;
    if (!written) {
        const int code = errno;
        unlink(temporary.c_str());
        refuse(path, code);
    }
}

void requireWritableFile(const fs::path& path) {
    if (isDeviceOrPipe(path)) {
        return;
    }
    const fs::path destination = destinationOf(path);
    std::error_code ignored;
    if (fs::is_directory(destination, ignored) || !destination.has_filename()) {
        refuse(path, EISDIR);
    }
    if (access((destination.parent_path() / ".").c_str(), W_OK | X_OK) != 0 ||
        (access(destination.c_str(), W_OK) != 0 && errno != ENOENT)) {
        refuse(path, errno);
    }
}

void requireWritableFolder(const fs::path& path) {
    fs::path existing = destinationOf(path);
    for (std::error_code ignored; !fs::exists(existing, ignored) && existing.has_relative_path();) {
        existing = existing.parent_path();
    }
    if (access((existing / ".").c_str(), W_OK | X_OK) != 0) {
        refuse(path, errno);
    }
}

void makeFolder(const fs::path& path) {
    if (std::error_code failure; !fs::create_directories(path, failure) && failure) {
        refuse(path, failure.value());
    }
}

std::string suffixOf(const fs::path& path) {
    return lowerCase(path.extension().string());
}

} // namespace tessera
