#include "core/platform/File.h"

#include "core/platform/Names.h"
#include "core/platform/windows/Win32.h"

#include <atomic>

// Putting a new file in the place of an old one, which Windows makes hard while the old one is open.
namespace tessera::platform {
namespace {

namespace fs = std::filesystem;

fs::path freshNameBeside(const fs::path& path) {
    static std::atomic<int> serial = 0;
    return path.parent_path() / (".tessera-" + std::to_string(GetCurrentProcessId()) + "-" + std::to_string(++serial));
}

/// An open file cannot be overwritten, but if its reader shares it, it can be renamed and then removed.
std::error_code tryToMoveOver(const fs::path& from, const fs::path& to) {
    if (MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) != FALSE) {
        return {};
    }
    const std::error_code failure = lastFailure();
    const std::optional<FileStatus> old = statusOf(to);
    if (!old || old->kind != FileKind::Regular || whyNotWritableFile(to) == std::errc::permission_denied) {
        return failure;
    }
    const fs::path aside = freshNameBeside(to);
    if (MoveFileExW(to.c_str(), aside.c_str(), 0) == FALSE) {
        return lastFailure();
    }
    if (MoveFileExW(from.c_str(), to.c_str(), 0) == FALSE) {
        const std::error_code second = lastFailure();
        MoveFileExW(aside.c_str(), to.c_str(), 0);
        return second;
    }
    DeleteFileW(aside.c_str());
    return {};
}

} // namespace

std::optional<File> namelessFileIn(const fs::path& /*folder*/) {
    return std::nullopt;
}

fs::path pathOfNameless(const File& /*nameless*/) {
    throw std::system_error(std::make_error_code(std::errc::operation_not_supported));
}

void giveName(const File& /*nameless*/, const fs::path& /*path*/) {
    throw std::system_error(std::make_error_code(std::errc::operation_not_supported));
}

void moveOver(const fs::path& from, const fs::path& to) {
    // Virus scanners and indexers hold a new file for a moment.
    constexpr int tries = 10;
    constexpr DWORD pauseMs = 50;
    std::error_code failure = tryToMoveOver(from, to);
    for (int done = 1; done < tries && failure == std::errc::device_or_resource_busy; ++done) {
        Sleep(pauseMs);
        failure = tryToMoveOver(from, to);
    }
    if (failure) {
        throw std::system_error(failure);
    }
}

void replaceFile(const fs::path& path, const std::vector<std::string_view>& pieces, Durability durability) {
    const fs::path temporary = freshNameBeside(path);
    File file = File::toFill(temporary);
    try {
        for (const std::string_view piece : pieces) {
            file.write(piece);
        }
        if (durability == Durability::Durable) {
            file.makeDurable();
        }
        file = {};
        moveOver(temporary, path);
    } catch (const std::system_error&) {
        file = {};
        DeleteFileW(temporary.c_str());
        throw;
    }
}

bool isOutOfRoom(std::error_code failure) {
    return failure == std::errc::no_space_on_device;
}

std::error_code whyNotWritableFile(const fs::path& path) {
    // A colon would hide the content in a stream of another file.
    if (const std::string name = path.filename().string(); name != windowsName(name)) {
        return std::make_error_code(std::errc::illegal_byte_sequence);
    }
    if (const std::error_code failure = whyNotWritableFolder(path.parent_path())) {
        return failure;
    }
    HANDLE old = tryToOpen(path, GENERIC_WRITE | DELETE);
    if (old == INVALID_HANDLE_VALUE) {
        return GetLastError() == ERROR_ACCESS_DENIED ? lastFailure() : std::error_code();
    }
    CloseHandle(old);
    return {};
}

std::error_code whyNotWritableFolder(const fs::path& path) {
    HANDLE handle = tryToOpen(path, FILE_ADD_FILE | FILE_READ_ATTRIBUTES);
    if (handle == INVALID_HANDLE_VALUE) {
        return lastFailure();
    }
    const bool isFolder = owning(handle).status().kind == FileKind::Folder;
    return isFolder ? std::error_code() : std::make_error_code(std::errc::not_a_directory);
}

} // namespace tessera::platform
