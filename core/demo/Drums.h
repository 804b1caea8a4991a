#pragma once

#include "core/base/Sound.h"
#include "core/recipe/Score.h"

#include <optional>

namespace tessera::demo {

/// One stroke of a drum of Score::drumNames, at 44100 Hz. `tuning` runs from -1, low, to 1, high.
Sound drumHit(Index drum, double tuning = 0);

/// Two bars of a rock beat.
Score drumScore();
/// The hits of `score`, or of one of its drums.
Sound playDrums(const Score& score, double seconds, std::optional<Index> onlyDrum = {});
Sound drumLoop();

/// Six one-shots, half a second apart: each drum tuned low and high. The loop has none of them.
Sound drumKit();

} // namespace tessera::demo
