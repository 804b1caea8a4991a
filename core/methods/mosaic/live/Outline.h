#pragma once

#include "core/methods/mosaic/grains/Options.h"
#include "core/run/Step.h"

namespace tessera::mosaic::live {

/// For each frame of continuity, a row that carries the last frame's loudest on gains this many times its start.
constexpr float continuationBonus = 3;
/// What a row is multiplied by while it rests.
constexpr float restingShare = 0.1F;

/// The steps within one frame, with no rules to apply: the start, continuity and repetition once, and then Let it Bee's
/// iterations with its polyphony.
Steps outlineOf(const grains::Options& options, const Constraints& rules);

} // namespace tessera::mosaic::live
