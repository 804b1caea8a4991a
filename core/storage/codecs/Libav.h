#pragma once

#include "core/storage/codecs/Decoder.h"

namespace tessera {

/// Loads FFmpeg's libraries, if that has not been tried yet.
bool hasLibav();

/// FFmpeg's libraries, for the first sound in `file`. They give the samples that the ffmpeg program gives, and give up
/// on a stream whose rate or channels change. Null when they find no sound, or are not installed.
std::unique_ptr<Decoder> openWithLibav(const InputFile& file);

/// The one that Tessera was built with. Asking loads nothing.
std::string libavVersion();

} // namespace tessera
