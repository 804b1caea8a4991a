#pragma once

#include "core/storage/codecs/Decoder.h"

namespace tessera {

/// libmpg123, for one flawless MP3 stream. It gives up on joined, cut-off or damaged streams.
/// Null for other formats behind an ID3 tag.
std::unique_ptr<Decoder> openWithMpg123(const InputFile& file);

std::string mpg123Version();

} // namespace tessera
