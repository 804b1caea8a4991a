#pragma once

#include "core/io/Decoded.h"
#include "core/io/InputFile.h"

#include <optional>

namespace tessera {

/// Decodes one flawless MP3 stream with libmpg123, which spares a folder of clips the start of FFmpeg for each.
/// Empty for anything else: joined, cut-off or damaged streams, and other formats behind an ID3 tag.
std::optional<Decoded> decodeIntactMp3(const InputFile& file, const Context& context);

} // namespace tessera
