#pragma once

#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

/// `amplitudes` with each grain turned upside down where that makes it add to what sounds already, and not cancel it.
/// A grain keeps its sign from start to end.
Matrix withAgreeingPolarity(const Job& job, const Solver& solver, Matrix amplitudes, const Context& context);

} // namespace tessera::mosaic
