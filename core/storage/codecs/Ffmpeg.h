#pragma once

#include "core/storage/codecs/Decoder.h"

namespace tessera {

/// The containers that hold their own sound. Playlists, which could name other files or hosts, are not among them.
constexpr const char* ffmpegContainers =
    "aac,ac3,aiff,amr,ape,asf,au,avi,caf,eac3,flac,flv,matroska,mov,mp3,mpeg,mpegts,ogg,w64,wav,wv";

/// The ffmpeg program, for the first sound in `file`. It takes a tenth of a second to start and cannot seek, but it
/// converts a stream whose rate or channels change on the way. Null when it finds no sound.
/// Throws a FileError when the program is not installed.
std::unique_ptr<Decoder> openWithFfmpeg(const InputFile& file);

} // namespace tessera
