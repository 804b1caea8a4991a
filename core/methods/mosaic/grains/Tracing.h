#pragma once

#include "core/methods/mosaic/grains/Listed.h"

namespace tessera::mosaic::grains {

/// A cell 14 dB under its frame's loudest adds more clutter than sound.
constexpr float soundingShare = 0.2F;
constexpr Index mostVoices = 16;

/// The level at which each cell of a state sounds. A frame's cells together have the level of the target's frame, and
/// those that are banned or that the others would mask are zero.
Matrix cellLevelsOf(const Problem& problem, const Listed& state);

/// A grain with `gains` in the frames from `frame` on, which starts with `row`. It fades in and out over one hop.
Grain grainAlong(const Problem& problem, const Row& row, Index frame, const std::vector<float>& gains);

/// One grain for each unbroken diagonal of cells that sound, with no filter yet.
Arrangement traced(const Problem& problem, const Listed& state, Context& context);

} // namespace tessera::mosaic::grains
