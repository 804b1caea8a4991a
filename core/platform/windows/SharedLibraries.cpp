#include "core/platform/SharedLibraries.h"

#include "core/platform/windows/Win32.h"

namespace tessera::platform {

void* loadLibrary(const std::string& name, int version) {
    // Only from beside the program or from Windows itself, and never from the current folder.
    return LoadLibraryExA((name + "-" + std::to_string(version) + ".dll").c_str(), nullptr,
                          LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
}

void* findFunction(void* library, const char* name) {
    return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

void silenceAudioLibraries() {
    // Windows has neither ALSA nor JACK here, and PortAudio keeps quiet.
}

} // namespace tessera::platform
