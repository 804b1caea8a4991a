#pragma once

#include "core/arrangement/Arrangement.h"
#include "core/arrangement/Filter.h"
#include "core/methods/mosaic/grains/Options.h"

namespace tessera::mosaic::grains {

/// For `count` frames of an arrangement's sound, the share of the frame's power that lies in each band.
Matrix bandSharesOf(const Arrangement& arrangement, const BandMeter& meter, const BandLayout& layout,
                    const SampleGrid& frames, Index count, Context& context);

/// The gains of a Filter that give the mix the target's peaks and valleys, and leave it its own colour.
std::vector<std::int8_t> bandStepsTowards(const Matrix& targetShares, const Matrix& mixShares,
                                          const ShapingOptions& options, Context& context);

} // namespace tessera::mosaic::grains
