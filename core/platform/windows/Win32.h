#pragma once

#include "core/platform/File.h"

#include <windows.h>

#include <system_error>

// What the calls to Windows share. The program's manifest makes UTF-8 the code page of all narrow strings.
namespace tessera::platform {

/// The last failure in POSIX's terms, so that the messages are the same on every system.
std::error_code lastFailure();

/// Throws the last failure when a call has returned FALSE.
void requireSuccess(BOOL result);

inline HANDLE windowsHandle(Handle handle) {
    return reinterpret_cast<HANDLE>(handle);
}

inline File owning(HANDLE handle) {
    return File(reinterpret_cast<Handle>(handle));
}

/// Lets others read, write, rename and remove an open file, as other systems do.
constexpr DWORD shareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

/// Opens a file or a folder. INVALID_HANDLE_VALUE when that fails.
HANDLE tryToOpen(const std::filesystem::path& path, DWORD access, DWORD creation = OPEN_EXISTING);

} // namespace tessera::platform
