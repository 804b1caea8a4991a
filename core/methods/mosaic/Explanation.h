#pragma once

#include "core/methods/mosaic/Schedule.h"

namespace tessera::mosaic {

/// A cell of H: the step's arithmetic for it, and the diagonal that it lies on.
Inspection explain(const Job& job, const Schedule& schedule, const Moment& moment, Cell cell);

} // namespace tessera::mosaic
