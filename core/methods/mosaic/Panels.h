#pragma once

#include "core/methods/mosaic/Layout.h"
#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

/// How many rows of H are drawn as one. It is more than one only where H is too large to be held whole.
Index rowsPerCell(const Job& job);

View viewOf(const Job& job, const Solver& solver, const Snapshot& snapshot, const ViewChoices& choices);

} // namespace tessera::mosaic
