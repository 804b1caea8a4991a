#include "core/platform/posix/Extras.h"

#include "core/platform/Processor.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

namespace tessera::platform {
namespace {

File keptFromChildren(int descriptor) {
    File file(descriptor);
    requireSuccess(fcntl(descriptor, F_SETFD, FD_CLOEXEC));
    return file;
}

} // namespace

unsigned usableCores() {
    return std::max(1U, std::thread::hardware_concurrency());
}

std::optional<File> namelessFileIn(const std::filesystem::path& /*folder*/) {
    return std::nullopt;
}

std::filesystem::path pathOfNameless(const File& /*nameless*/) {
    throw std::system_error(std::make_error_code(std::errc::operation_not_supported));
}

void giveName(const File& /*nameless*/, const std::filesystem::path& /*path*/) {
    throw std::system_error(std::make_error_code(std::errc::operation_not_supported));
}

File scratchFile() {
    std::string name = std::filesystem::temp_directory_path() / "tessera-XXXXXX";
    File file = keptFromChildren(mkstemp(name.data()));
    unlink(name.c_str());
    return file;
}

std::array<File, 2> makePipe() {
    std::array<int, 2> ends{};
    requireSuccess(pipe(ends.data()));
    return {keptFromChildren(ends[0]), keptFromChildren(ends[1])};
}

void dropPortAudiosLines() {
    // POSIX has no way to filter a stream.
}

} // namespace tessera::platform
