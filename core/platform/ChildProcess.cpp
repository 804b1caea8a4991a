#include "core/platform/ChildProcess.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>

namespace tessera::platform {

ChildProcess::ChildProcess(std::vector<std::string> arguments, const File& input)
    : errors_(memfd_create("errors", MFD_CLOEXEC)) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        throw std::system_error(errno, std::generic_category());
    }
    output_ = File(ends[0]);
    const File writing(ends[1]);
    std::vector<char*> words(arguments.size() + 1);
    std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });

    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, input.descriptor(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&streams, writing.descriptor(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&streams, errors_.descriptor(), STDERR_FILENO);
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

std::string ChildProcess::errors() const {
    std::string text(1U << 16U, '\0');
    text.resize(errors_.readAt(0, text));
    return text;
}

bool ChildProcess::wait() {
    while (id_ != 0 && waitpid(id_, &status_, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status_ == 0;
}

} // namespace tessera::platform
