#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic {

SharedRun prepare(const LoadedInputs& inputs, const Settings& settings, Cache& cache, Context& context);

} // namespace tessera::mosaic
