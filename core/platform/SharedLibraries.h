#pragma once

namespace tessera::platform {

/// A function of any library that is loaded already. Null when none has it.
void* findFunction(const char* name);

/// ALSA, JACK and PortAudio print to standard error about every device that they try. This stops them.
void silenceAudioLibraries();

} // namespace tessera::platform
