#include "core/platform/windows/Win32.h"

namespace tessera::platform {

std::error_code lastFailure() {
    const DWORD code = GetLastError();
    switch (code) {
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
        return std::make_error_code(std::errc::device_or_resource_busy);
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED:
        return std::make_error_code(std::errc::broken_pipe);
    case ERROR_HANDLE_DISK_FULL:
    case ERROR_DISK_QUOTA_EXCEEDED:
        return std::make_error_code(std::errc::no_space_on_device);
    case ERROR_INVALID_NAME:
    case ERROR_PATH_NOT_FOUND:
        return std::make_error_code(std::errc::no_such_file_or_directory);
    default:
        const std::error_condition usual = std::system_category().default_error_condition(static_cast<int>(code));
        return {usual.value(), usual.category()};
    }
}

void requireSuccess(BOOL result) {
    if (result == FALSE) {
        throw std::system_error(lastFailure());
    }
}

HANDLE tryToOpen(const std::filesystem::path& path, DWORD access, DWORD creation) {
    return CreateFileW(path.c_str(), access, shareAll, nullptr, creation, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
}

} // namespace tessera::platform
