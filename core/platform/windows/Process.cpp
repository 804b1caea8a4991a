#include "core/platform/Process.h"

#include "core/platform/windows/Win32.h"

#include <fcntl.h>
#include <io.h>

#include <cstdio>
#include <cstdlib>

namespace tessera::platform {
namespace {

std::atomic<bool> stopReceived = false;

/// Declining the second request leaves it to Windows, which ends the process.
BOOL WINAPI noteStop(DWORD event) {
    if (event == CTRL_CLOSE_EVENT) {
        // The process ends when this returns, so the work gets the five seconds that Windows allows to tidy up.
        stopReceived = true;
        Sleep(5000);
    }
    return (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT) && !stopReceived.exchange(true);
}

/// A console outlives the programs that run in it.
class ConsoleSettings {
public:
    ConsoleSettings() {
        SetConsoleOutputCP(CP_UTF8);
        // The line of progress is cleared with an escape sequence.
        if (GetConsoleMode(errors_, &mode_) != FALSE) {
            SetConsoleMode(errors_, mode_ | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
        }
    }
    ~ConsoleSettings() {
        std::fflush(nullptr);
        SetConsoleOutputCP(codePage_);
        SetConsoleMode(errors_, mode_);
    }
    ConsoleSettings(const ConsoleSettings&) = delete;
    ConsoleSettings& operator=(const ConsoleSettings&) = delete;

private:
    HANDLE errors_ = GetStdHandle(STD_ERROR_HANDLE);
    UINT codePage_ = GetConsoleOutputCP();
    DWORD mode_ = 0;
};

} // namespace

void usePlainStreams() {
    static const ConsoleSettings console;
    for (FILE* stream : {stdout, stderr}) {
        // A program that was started without a console has no streams.
        if (_fileno(stream) >= 0) {
            _setmode(_fileno(stream), _O_BINARY);
        }
    }
}

void surviveFailedWrites() {
    // Windows sends no signal for them.
}

StopSignals::StopSignals() : received_(&stopReceived) {
    *received_ = false;
    SetConsoleCtrlHandler(noteStop, TRUE);
}

StopSignals::~StopSignals() {
    SetConsoleCtrlHandler(noteStop, FALSE);
}

bool errorsGoToTerminal() {
    DWORD mode = 0;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != FALSE;
}

void showIfErrorsGoNowhere(const std::string& message) {
    if (_fileno(stderr) < 0) {
        MessageBoxA(nullptr, message.c_str(), "Tessera", MB_ICONERROR);
    }
}

bool outputHasNoReader() {
    HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);
    DWORD written = 0;
    return GetFileType(output) == FILE_TYPE_PIPE && WriteFile(output, "", 0, &written, nullptr) == FALSE;
}

} // namespace tessera::platform
