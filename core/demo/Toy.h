#pragma once

#include "core/base/Sound.h"

// Two sounds so short that, with a window of two hops, W is 5 by 8 and H is 8 by 10.
namespace tessera::demo {

constexpr int toyRateHz = 1000;
constexpr int toyHopSamples = 4;

/// A rising sweep.
Sound toySource();

/// The sweep's upper part, then its lower part.
Sound toyTarget();

} // namespace tessera::demo
