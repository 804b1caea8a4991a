#pragma once

#include "core/methods/mosaic/grains/Listed.h"
#include "core/run/Session.h"

namespace tessera::mosaic::grains {

/// The cell of H that a pick means, and the grain that it is part of. Empty outside the matrices.
std::optional<Inspection> explain(const Problem& problem, const Snapshot& snapshot, const Pick& pick);

} // namespace tessera::mosaic::grains
