#pragma once

#include "core/methods/mosaic/grains/Listed.h"

namespace tessera::mosaic::grains {

/// The start is the likeness to this power.
constexpr float likenessPower = 8;

/// What the likeness of a row in a frame is multiplied by, for its transposition and by chance. The chance belongs to
/// the file, the transposition and the diagonal's place in time, and to no row's number.
float biasOf(const Problem& problem, const Row& row, std::int64_t frame);

/// The start of a run on some frames of the target. Each frame lists the rows whose diagonals are most like the target
/// around it, and starts them by that likeness. A frame's list depends on the target within half a second of it, and on
/// nothing else in the target.
Listed searched(const Problem& problem, Range frames, Context& context);

} // namespace tessera::mosaic::grains
