#include "core/platform/ChildProcess.h"

#include "core/platform/posix/Extras.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <mutex>

// POSIX leaves it to the program to declare this.
extern "C" char** environ; // NOLINT(readability-redundant-declaration)

namespace tessera::platform {

ChildProcess::ChildProcess(std::vector<std::string> arguments, const File& input) {
    // Without Linux's calls, a child that starts meanwhile could inherit the new pipe and keep it open.
    static std::mutex oneAtATime;
    const std::lock_guard lock(oneAtATime);
    errors_ = scratchFile();
    auto [reading, writing] = makePipe();
    output_ = std::move(reading);
    std::vector<char*> words(arguments.size() + 1);
    std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });

    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, input.handle(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&streams, writing.handle(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&streams, errors_.handle(), STDERR_FILENO);
    const int failure = posix_spawnp(&id_, words.front(), &streams, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&streams);
    if (failure != 0) {
        throw std::system_error(failure, std::generic_category());
    }
}

ChildProcess::~ChildProcess() {
    if (id_ != 0) {
        kill(id_, SIGKILL);
        wait();
    }
}

bool ChildProcess::wait() {
    while (id_ != 0 && waitpid(id_, &status_, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status_ == 0;
}

} // namespace tessera::platform
