#pragma once

#include <string>

namespace tessera::platform {

/// Loads a library for the rest of the process's life, by its bare name and its major version. Null when it fails.
void* loadLibrary(const std::string& name, int version);

/// Null when the library does not have it.
void* findFunction(void* library, const char* name);

/// ALSA, JACK and PortAudio print to standard error about every device that they try. This stops them.
void silenceAudioLibraries();

} // namespace tessera::platform
