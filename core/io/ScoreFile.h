#pragma once

#include "core/io/InputFile.h"
#include "core/recipe/Score.h"

namespace tessera {

/// Rows of "onset drum" or "onset pitch duration", or a Standard MIDI file, by the content.
/// Throws an Error that says where and what is wrong.
Score parseScore(std::string_view bytes);

/// Throws a FileError.
Score readScore(const InputFile& file);

/// The rows that parseScore reads.
std::string scoreToText(const Score& score);

} // namespace tessera
