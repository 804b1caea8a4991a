#include "core/platform/ChildProcess.h"

#include "core/platform/windows/Win32.h"

#include <array>
#include <cstdlib>

namespace tessera::platform {
namespace {

namespace fs = std::filesystem;

/// The most letters that a path can have.
constexpr DWORD longestPath = 32767;

/// Windows would also look in the current folder, which may be one that a stranger has sent.
std::wstring findProgram(const fs::path& name) {
    std::wstring found(longestPath, L'\0');
    found.resize(GetModuleFileNameW(nullptr, found.data(), longestPath));
    const wchar_t* others = _wgetenv(L"PATH");
    const std::wstring folders = fs::path(found).parent_path().native() + L';' + (others != nullptr ? others : L"");
    found.resize(longestPath);
    found.resize(SearchPathW(folders.c_str(), name.c_str(), L".exe", longestPath, found.data(), nullptr));
    requireSuccess(!found.empty());
    return found;
}

/// A program gets one line and splits it itself. Backslashes count only before a quote, where they are doubled.
std::wstring commandLineOf(const std::vector<std::string>& arguments) {
    std::string line;
    for (const std::string& word : arguments) {
        line += line.empty() ? "\"" : " \"";
        std::size_t backslashes = 0;
        for (const char letter : word) {
            line.append(letter == '"' ? backslashes + 1 : 0, '\\') += letter;
            backslashes = letter == '\\' ? backslashes + 1 : 0;
        }
        line.append(backslashes, '\\') += '"';
    }
    return fs::path(line).native();
}

File scratchFile() {
    std::array<wchar_t, MAX_PATH> name{};
    requireSuccess(GetTempFileNameW(fs::temp_directory_path().c_str(), L"tes", 0, name.data()) != 0);
    return owning(CreateFileW(name.data(), GENERIC_READ | GENERIC_WRITE, shareAll, nullptr, OPEN_EXISTING,
                              FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, nullptr));
}

/// Its position is its own, so our reading does not disturb the child.
File openAgain(const File& file, DWORD access) {
    return owning(ReOpenFile(windowsHandle(file.handle()), access, shareAll, 0));
}

/// Starts a program with no window, which inherits its three standard streams and nothing else.
HANDLE startWith(const std::vector<std::string>& arguments, std::array<HANDLE, 3> streams) {
    const std::wstring program = findProgram(arguments.front());
    std::wstring line = commandLineOf(arguments);
    for (HANDLE stream : streams) {
        requireSuccess(SetHandleInformation(stream, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT));
    }
    SIZE_T bytes = 0;
    InitializeProcThreadAttributeList(nullptr, 1, 0, &bytes);
    std::vector<char> attributes(bytes);
    STARTUPINFOEXW start{{.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = streams[0],
                          .hStdOutput = streams[1],
                          .hStdError = streams[2]},
                         reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data())};
    requireSuccess(InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &bytes));
    PROCESS_INFORMATION started{};
    const bool runs = UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                                streams.data(), sizeof streams, nullptr, nullptr) != FALSE &&
                      CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE,
                                     DETACHED_PROCESS | EXTENDED_STARTUPINFO_PRESENT, nullptr, nullptr,
                                     &start.StartupInfo, &started) != FALSE;
    const std::error_code failure = lastFailure();
    DeleteProcThreadAttributeList(start.lpAttributeList);
    if (!runs) {
        throw std::system_error(failure);
    }
    CloseHandle(started.hThread);
    return started.hProcess;
}

} // namespace

ChildProcess::ChildProcess(std::vector<std::string> arguments, const File& input) : errors_(scratchFile()) {
    constexpr DWORD pipeBytes = 1U << 16U;
    HANDLE reading = nullptr;
    HANDLE writing = nullptr;
    requireSuccess(CreatePipe(&reading, &writing, nullptr, pipeBytes));
    output_ = owning(reading);
    const File itsOutput = owning(writing);
    const File itsInput = openAgain(input, GENERIC_READ);
    const File itsErrors = openAgain(errors_, GENERIC_WRITE);
    id_ = reinterpret_cast<Handle>(
        startWith(arguments, {windowsHandle(itsInput.handle()), writing, windowsHandle(itsErrors.handle())}));
}

ChildProcess::~ChildProcess() {
    if (id_ != 0) {
        TerminateProcess(windowsHandle(id_), 1);
        wait();
    }
}

bool ChildProcess::wait() {
    if (HANDLE process = windowsHandle(std::exchange(id_, 0))) {
        DWORD code = 1;
        WaitForSingleObject(process, INFINITE);
        GetExitCodeProcess(process, &code);
        CloseHandle(process);
        status_ = static_cast<int>(code);
    }
    return status_ == 0;
}

} // namespace tessera::platform
