#pragma once

#include "core/methods/mosaic/Solver.h"
#include "core/run/Session.h"

namespace tessera::mosaic {

/// A cell of H, or the loudest at a place in the mosaic: the step's arithmetic for it, and the diagonal that it lies
/// on. Empty outside the matrices.
std::optional<Inspection> explain(const Job& job, const Solver& solver, const Snapshot& snapshot, const Pick& pick);

} // namespace tessera::mosaic
