#pragma once

#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

/// The rules of the update that leads to `iteration`, with their factor. They may all be off.
Constraints rulesBefore(Index iteration, const ScheduleOptions& options, const Solver& solver);

/// The whole run. `solver` must outlive it.
Steps schedule(const ScheduleOptions& options, const Solver& solver);

} // namespace tessera::mosaic
