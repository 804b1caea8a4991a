#pragma once

#include "core/methods/mosaic/Job.h"

namespace tessera::mosaic {

/// The sound of `activations`, whose columns are the target's frames from `firstFrame` on: the complex source
/// spectrogram times H, then Griffin-Lim. It has the length and the level of that part of the target.
Sound synthesise(const Job& job, const Matrix& activations, Index firstFrame, Context& context);

} // namespace tessera::mosaic
