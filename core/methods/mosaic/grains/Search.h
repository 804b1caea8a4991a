#pragma once

#include "core/methods/mosaic/grains/Listed.h"

namespace tessera::mosaic::grains {

/// The start of a run on some frames of the target. Each frame lists the rows whose diagonals are most like the target
/// around it, and starts them by that likeness. A frame's list depends on the target within half a second of it, and on
/// nothing else in the target.
Listed searched(const Problem& problem, Range frames, Context& context);

} // namespace tessera::mosaic::grains
