#pragma once

#include "core/storage/formats/scores/ScoreReading.h"

namespace tessera::scores {

/// The notes of a Standard MIDI file as they sound, and the strokes of its drum channels as hits. Throws an Error.
ScoreReading readMidi(std::string_view bytes, const ScoreOptions& options);

} // namespace tessera::scores
