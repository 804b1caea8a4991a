#pragma once

#include "core/methods/mosaic/hits/Job.h"

namespace tessera::mosaic::hits {

/// A damped hit fades over this time once the next of its kind is struck.
constexpr double chokeSeconds = 0.15;
/// The damping leaves the attack alone.
constexpr double undampedSeconds = 0.03;
/// How far a tail may stand above the target, and a hit's peak above its stroke's.
constexpr double tailAllowance = 1.6;
constexpr double peakAllowance = 1.1;
/// A hit ends once it is damped to this share of its gain.
constexpr double inaudibleGainShare = 1e-3;

/// A grain for each cell of H that can be heard.
Arrangement arrangementOf(const Job& job, const Activations& activations);

/// One voice from its start to its end, at the level at which it was recorded.
Arrangement arrangementOf(const Job& job, const Voice& voice);

} // namespace tessera::mosaic::hits
