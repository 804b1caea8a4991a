#include "core/platform/Process.h"

#include <poll.h>
#include <unistd.h>

#include <csignal>

namespace tessera::platform {
namespace {

std::atomic<bool> stopReceived = false;

void handleStopSignals(void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    // A terminal that closes may hang up twice, through the system and through its shell. Under nohup it does neither.
    if (struct sigaction former{}; sigaction(SIGHUP, nullptr, &former) == 0 && former.sa_handler != SIG_IGN) {
        action.sa_flags = SA_RESTART;
        sigaction(SIGHUP, &action, nullptr);
    }
}

} // namespace

void usePlainStreams() {
    // POSIX translates nothing.
}

void surviveFailedWrites() {
    std::signal(SIGXFSZ, SIG_IGN);
    std::signal(SIGPIPE, SIG_IGN);
}

StopSignals::StopSignals() : received_(&stopReceived) {
    *received_ = false;
    handleStopSignals([](int /*signal*/) { stopReceived = true; });
}

StopSignals::~StopSignals() {
    handleStopSignals(SIG_DFL);
}

bool errorsGoToTerminal() {
    return isatty(STDERR_FILENO) != 0;
}

void showIfErrorsGoNowhere(const std::string& /*message*/) {
    // A desktop keeps the errors of its programs in its log.
}

bool outputHasNoReader() {
    pollfd output{.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) > 0 && (output.revents & POLLERR) != 0;
}

} // namespace tessera::platform
