#pragma once

#include "core/methods/mosaic/grains/Problem.h"

namespace tessera::mosaic::grains {

/// Gives all grains one filter that brings their mix closer to the target, within `frames` of it. The filter takes the
/// levels of the target's bands and nothing else, so no sample or phase of the target passes.
Arrangement shaped(const Problem& problem, Range frames, Arrangement arrangement, Context& context);

} // namespace tessera::mosaic::grains
