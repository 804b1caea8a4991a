#pragma once

#include "core/base/Sound.h"
#include "core/recipe/Score.h"

// Short pieces whose parts are known.

namespace tessera::demo {

/// Three notes, alone and together.
Score threeNotesScore();
Sound threeNotes();

/// Loops of two seconds.
Sound beatLoop();
Sound bassLoop();
Sound tuneLoop();
/// For each of those, the slots of the track that it plays in.
constexpr std::array<std::string_view, 3> loopSlots{"xxxx.xxx", ".xx.xxx.", "..xxx.xx"};
Sound trackOfLoops();

/// Reeds that swell and bells that ring, in two voices over changing chords.
Sound reedsAndBells();

} // namespace tessera::demo
