#pragma once

#include <atomic>
#include <string>

// This process's signals, its standard streams and its surroundings.
namespace tessera::platform {

#ifdef _WIN32
constexpr bool isWindows = true;
#else
constexpr bool isWindows = false;
#endif

/// From now on, the standard streams pass UTF-8 and line ends on as they are, and a terminal shows them rightly. The
/// terminal gets its own settings back when the process ends.
void usePlainStreams();

/// From now on, a write past a limit on file sizes, or to a pipe that nobody reads, fails with an error that can be
/// reported. Otherwise the system would end the process with a signal.
void surviveFailedWrites();

/// While it lives, Ctrl+C, a request to terminate or the closing of the terminal sets a flag. A second Ctrl+C or
/// request ends the process at once. One at a time.
class StopSignals {
public:
    StopSignals();
    ~StopSignals();
    StopSignals(const StopSignals&) = delete;
    StopSignals& operator=(const StopSignals&) = delete;

    [[nodiscard]] const std::atomic<bool>* received() const { return received_; }

private:
    std::atomic<bool>* received_;
};

bool errorsGoToTerminal();

/// On Windows, a program that was started from a shortcut has no standard error. There this shows `message` in a box.
void showIfErrorsGoNowhere(const std::string& message);

/// Whether standard output is a pipe whose reader has had enough, as `head` does.
bool outputHasNoReader();

} // namespace tessera::platform
