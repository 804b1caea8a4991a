#pragma once

#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

inline const std::string diagonalMeasure = "diagonal frames";
inline const std::string polyphonyMeasure = "polyphony";

std::vector<Parameter> viewOptions();

/// The layout is the equation: a diagonal in H lines up with its stretch of the source on the left,
/// and with its place in the mosaic and the target below.
View viewOf(const Job& job, const Solver& solver, const Snapshot& snapshot, const Settings& options);

/// How many rows of H share one cell of its picture. More than 1 only for a long source on a shortlist.
Index rowsPerCell(const Job& job);

} // namespace tessera::mosaic
