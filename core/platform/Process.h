#pragma once

#include <atomic>

// This process's signals and standard streams.
namespace tessera::platform {

/// From now on, a write past a limit on file sizes, or to a pipe that nobody reads, fails with an error that can be
/// reported. Otherwise the system would end the process with a signal.
void surviveFailedWrites();

/// While it lives, Ctrl+C or a request to terminate sets a flag. A second one ends the process at once.
/// One at a time.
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

/// Whether standard output is a pipe whose reader has had enough, as `head` does.
bool outputHasNoReader();

} // namespace tessera::platform
