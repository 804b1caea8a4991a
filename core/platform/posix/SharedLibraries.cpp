#include "core/platform/SharedLibraries.h"

#include "core/platform/posix/Extras.h"

#include <dlfcn.h>

#include <initializer_list>
#include <mutex>

namespace tessera::platform {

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
