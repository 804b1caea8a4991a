#include "core/platform/posix/Extras.h"

#include "core/platform/Processor.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <dlfcn.h>

// PortAudio joins any JACK server that it finds, whichever device plays. It asserts that leaving succeeds, which it
// cannot once the server has stopped. So these stand in front of JACK's own functions, and always report success.
namespace {

template <typename... Arguments>
int leaveJack(const char* function, Arguments... arguments) {
    reinterpret_cast<int (*)(Arguments...)>(dlsym(RTLD_NEXT, function))(arguments...);
    return 0;
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are JACK's.
extern "C" {
int jack_port_unregister(void* client, void* port) {
    return leaveJack("jack_port_unregister", client, port);
}
int jack_deactivate(void* client) {
    return leaveJack("jack_deactivate", client);
}
int jack_client_close(void* client) {
    return leaveJack("jack_client_close", client);
}
}
// NOLINTEND(readability-identifier-naming)

namespace tessera::platform {

unsigned usableCores() {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

std::optional<File> namelessFileIn(const std::filesystem::path& folder) {
    // Not every file system has them.
    const int descriptor = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    return descriptor >= 0 ? std::optional(File(descriptor)) : std::nullopt;
}

std::filesystem::path pathOfNameless(const File& nameless) {
    return "/proc/self/fd/" + std::to_string(nameless.handle());
}

void giveName(const File& nameless, const std::filesystem::path& path) {
    const std::filesystem::path self = pathOfNameless(nameless);
    requireSuccess(linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW));
}

File scratchFile() {
    return File(memfd_create("scratch", MFD_CLOEXEC));
}

std::array<File, 2> makePipe() {
    std::array<int, 2> ends{};
    requireSuccess(pipe2(ends.data(), O_CLOEXEC));
    return {File(ends[0]), File(ends[1])};
}

// PortAudio takes no handler. From any of its threads it prints each failed check to the C library's error stream,
// so that stream is replaced by one that passes on all other lines.
void dropPortAudiosLines() {
    const cookie_io_functions_t functions{.write = [](void* /*nothing*/, const char* bytes, std::size_t count) {
        return std::string_view(bytes, count).starts_with("Expression '") ? static_cast<ssize_t>(count)
                                                                          : write(STDERR_FILENO, bytes, count);
    }};
    if (FILE* filtered = fopencookie(nullptr, "w", functions)) {
        std::setvbuf(filtered, nullptr, _IOLBF, 0);
        stderr = filtered;
    }
}

} // namespace tessera::platform
