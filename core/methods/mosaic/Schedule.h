#pragma once

#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

/// The rules of the update that leads to `iteration`, with their factor. They may all be off.
Constraints rulesBefore(Index iteration, const Settings& settings, const Solver& solver);

/// The whole run, for the given frames of the target. `solver` must outlive it.
Steps schedule(const Settings& settings, const Solver& solver, Range frames);

} // namespace tessera::mosaic
