#pragma once

#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

/// The amplitudes with each grain turned upside down where that makes it add to what sounds already, and not cancel it.
/// A grain keeps its sign from start to end.
Activations withAgreeingPolarity(const Job& job, const Activations& positive, const Context& context);

} // namespace tessera::mosaic
