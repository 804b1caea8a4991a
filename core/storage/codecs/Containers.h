#pragma once

#include "core/storage/files/InputFile.h"

#include <optional>

// What a sound file's container declares. The decoding libraries mend a wrong length in silence, so it is read here.
namespace tessera {

/// Whether the file ends before the sound that it declares. False for a format that declares nothing.
bool isCutShort(const InputFile& file);

/// Whether a second stream begins somewhere in an Ogg file.
bool isChainedOgg(const InputFile& file);

/// The bytes of an Ogg stream that stands for the samples of a WAV, as in FL Studio's packs.
std::optional<Range> oggInsideWav(const InputFile& file);

/// Whether `head` is the start of an MPEG transport stream, which has no signature but a mark on every packet.
bool isTransportStream(std::string_view head);

/// Whether `head` is the start of an MP4, M4A or QuickTime file.
bool isMp4(std::string_view head);

} // namespace tessera
