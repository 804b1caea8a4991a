#pragma once

#include "core/arrangement/Arrangement.h"
#include "core/arrangement/Filter.h"

namespace tessera::mosaic::grains {

/// The distance between the points of a level that follows the target over `windowSeconds`.
Index levelStepSamples(double windowSeconds, int rateHz);

/// The levels of a Filter, at `count` points. They give `mix` the level of `target`, if there is one, and keep its
/// peaks under -1 dBFS.
std::vector<float> levelsTowards(const Arrangement* target, const Arrangement& mix, const SampleGrid& points,
                                 Index count, Context& context);

} // namespace tessera::mosaic::grains
