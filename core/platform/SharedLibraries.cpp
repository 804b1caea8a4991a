#include "core/platform/SharedLibraries.h"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdio>
#include <initializer_list>
#include <mutex>
#include <string_view>

namespace tessera::platform {
namespace {

/// PortAudio takes no handler. From any of its threads it prints each failed check to the C library's error stream,
/// so that stream is replaced by one that passes on all other lines.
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

} // namespace

void* loadLibrary(const std::string& name, int version) {
    return dlopen(("lib" + name + ".so." + std::to_string(version)).c_str(), RTLD_LAZY | RTLD_LOCAL);
}

void* findFunction(void* library, const char* name) {
    return dlsym(library, name);
}

void silenceAudioLibraries() {
    static std::once_flag once;
    std::call_once(once, dropPortAudiosLines);
    // Each of the others takes a handler in place of printing, if it is there at all.
    using Handler = void (*)();
    for (const char* name : {"snd_lib_error_set_handler", "jack_set_error_function", "jack_set_info_function"}) {
        if (void* setter = dlsym(RTLD_DEFAULT, name)) {
            reinterpret_cast<void (*)(Handler)>(setter)([] {});
        }
    }
}

} // namespace tessera::platform
