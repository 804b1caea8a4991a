#pragma once

#include "core/methods/mosaic/hits/Job.h"

namespace tessera::mosaic::hits {

/// A grain for each cell of H that can be heard.
Arrangement arrangementOf(const Job& job, const Activations& activations);

/// One voice from its start to its end, at the level at which it was recorded.
Arrangement arrangementOf(const Job& job, const Voice& voice);

} // namespace tessera::mosaic::hits
