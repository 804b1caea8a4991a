#pragma once

#include "core/storage/files/InputFile.h"
#include "core/storage/formats/scores/ScoreReading.h"

namespace tessera {

/// Throws a FileError for a file that is too large to be a score.
std::string bytesOfScore(const InputFile& file);
bool isMidi(std::string_view bytes);

/// A table or a Standard MIDI file, by the content. Throws an Error that says where and what is wrong.
ScoreReading parseScore(std::string_view bytes, const ScoreOptions& options = {});

/// The same with the file's name in every warning. Throws a FileError.
ScoreReading readScore(const InputFile& file, const ScoreOptions& options = {});

/// A table that parseScore reads, of a score's notes or of its numbered drums.
std::string scoreToText(const Score& score);

} // namespace tessera
