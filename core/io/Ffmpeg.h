#pragma once

#include "core/io/InputFile.h"
#include "core/io/Sndfile.h"

namespace tessera {

/// Decodes the first sound in `file` with the ffmpeg program. Empty when it finds none.
/// Linking FFmpeg instead would cost every start 70 ms. Throws a FileError when the program is not installed.
std::optional<Decoded> decodeWithFfmpeg(const InputFile& file, const Context& context);

} // namespace tessera
