#pragma once

#include "core/platform/File.h"

#include <array>

// What Linux does better than POSIX can. The folder `linux` uses its calls, and the folder `plain` does without them.
namespace tessera::platform {

/// Throws a std::system_error with errno when a call has returned a negative number.
void requireSuccess(long result);

/// An empty file to write and read, which is gone once it is closed.
File scratchFile();

/// The end to read and the end to write.
std::array<File, 2> makePipe();

/// Keeps PortAudio's own complaints off the terminal, where that can be done.
void dropPortAudiosLines();

} // namespace tessera::platform
