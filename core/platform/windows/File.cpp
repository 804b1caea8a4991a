#include "core/platform/File.h"

#include "core/platform/windows/Win32.h"

#include <algorithm>
#include <cstdlib>

namespace tessera::platform {
namespace {

namespace fs = std::filesystem;

/// One call counts its bytes in 32 bits.
DWORD bytesForOneCall(std::size_t bytes) {
    return static_cast<DWORD>(std::min<std::size_t>(bytes, 1U << 30U));
}

std::uint64_t fromHalves(DWORD high, DWORD low) {
    return (std::uint64_t{high} << 32U) | low;
}

/// Windows counts tenths of microseconds from the year 1601.
std::int64_t unixNs(LARGE_INTEGER time) {
    constexpr std::int64_t ticksUntil1970 = 116'444'736'000'000'000;
    constexpr std::int64_t mostTicks = INT64_MAX / 100;
    return std::clamp(time.QuadPart - ticksUntil1970, -mostTicks, mostTicks) * 100;
}

/// Reads from `offset`, or without one from where the last read has ended.
std::size_t readUpTo(HANDLE file, std::optional<std::uint64_t> offset, std::span<char> into) {
    std::size_t done = 0;
    for (DWORD got = 1; got > 0 && done < into.size(); done += got) {
        OVERLAPPED place{};
        place.Offset = static_cast<DWORD>(offset.value_or(0) + done);
        place.OffsetHigh = static_cast<DWORD>((offset.value_or(0) + done) >> 32U);
        if (ReadFile(file, &into[done], bytesForOneCall(into.size() - done), &got, offset ? &place : nullptr) ==
            FALSE) {
            requireSuccess(GetLastError() == ERROR_HANDLE_EOF || GetLastError() == ERROR_BROKEN_PIPE);
            break;
        }
    }
    return done;
}

fs::path absolutePathIn(const wchar_t* variable) {
    const wchar_t* value = _wgetenv(variable);
    return value != nullptr && fs::path(value).is_absolute() ? value : L"";
}

} // namespace

std::optional<FileStatus> statusOf(const fs::path& path) {
    HANDLE handle = tryToOpen(path, FILE_READ_ATTRIBUTES);
    try {
        return handle != INVALID_HANDLE_VALUE ? std::optional(owning(handle).status()) : std::nullopt;
    } catch (const std::system_error&) {
        return std::nullopt;
    }
}

fs::path realPathOf(const fs::path& folder) {
    HANDLE handle = tryToOpen(folder, FILE_READ_ATTRIBUTES);
    if (handle == INVALID_HANDLE_VALUE) {
        return {};
    }
    const File opened = owning(handle);
    std::wstring name(GetFinalPathNameByHandleW(handle, nullptr, 0, VOLUME_NAME_NT), L'\0');
    name.resize(GetFinalPathNameByHandleW(handle, name.data(), static_cast<DWORD>(name.size()), VOLUME_NAME_NT));
    // Some drives that are no disks cannot tell.
    return name.empty() ? folder : fs::path(name);
}

File::File(Handle handle) : handle_(handle) {
    requireSuccess(windowsHandle(handle) != INVALID_HANDLE_VALUE);
}

File::~File() {
    if (windowsHandle(handle_) != INVALID_HANDLE_VALUE) {
        CloseHandle(windowsHandle(handle_));
    }
}

File File::toRead(const fs::path& path) {
    return owning(tryToOpen(path, GENERIC_READ));
}

File File::toWrite(const fs::path& path) {
    return owning(tryToOpen(path, GENERIC_WRITE));
}

File File::toFill(const fs::path& path) {
    return owning(tryToOpen(path, GENERIC_WRITE | FILE_READ_ATTRIBUTES, CREATE_ALWAYS));
}

FileStatus File::status() const {
    HANDLE file = windowsHandle(handle_);
    if (GetFileType(file) != FILE_TYPE_DISK) {
        return {};
    }
    BY_HANDLE_FILE_INFORMATION facts{};
    FILE_BASIC_INFO times{};
    requireSuccess(GetFileInformationByHandle(file, &facts));
    requireSuccess(GetFileInformationByHandleEx(file, FileBasicInfo, &times, sizeof times));
    // FAT keeps no time of the last change.
    const LARGE_INTEGER changed = times.ChangeTime.QuadPart != 0 ? times.ChangeTime : times.LastWriteTime;
    return {(facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileKind::Folder : FileKind::Regular,
            fromHalves(facts.nFileSizeHigh, facts.nFileSizeLow), unixNs(times.LastWriteTime), unixNs(changed),
            fromHalves(facts.nFileIndexHigh, facts.nFileIndexLow)};
}

std::size_t File::readAt(std::uint64_t offset, std::span<char> into) const {
    return readUpTo(windowsHandle(handle_), offset, into);
}

std::size_t File::read(std::span<char> into) const {
    return readUpTo(windowsHandle(handle_), std::nullopt, into);
}

void File::write(std::string_view bytes) const {
    for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
        requireSuccess(
            WriteFile(windowsHandle(handle_), bytes.data(), bytesForOneCall(bytes.size()), &written, nullptr));
    }
}

void File::seek(std::uint64_t offset) const {
    LARGE_INTEGER distance{};
    distance.QuadPart = static_cast<LONGLONG>(offset);
    requireSuccess(SetFilePointerEx(windowsHandle(handle_), distance, nullptr, FILE_BEGIN));
}

void File::makeDurable() const {
    requireSuccess(FlushFileBuffers(windowsHandle(handle_)));
}

fs::path userCacheFolder() {
    return absolutePathIn(L"LOCALAPPDATA");
}

fs::path userSettingsFolder() {
    return absolutePathIn(L"APPDATA");
}

fs::path userDataFolder() {
    return userSettingsFolder();
}

} // namespace tessera::platform
