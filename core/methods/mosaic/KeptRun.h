#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic {

/// See Arranging::keptRun.
SharedRun keptRun(const LoadedInputs& inputs, const Settings& settings, Arrangement kept, SharedRun solver);

} // namespace tessera::mosaic
