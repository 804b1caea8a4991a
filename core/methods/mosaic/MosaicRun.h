#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic {

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context);

} // namespace tessera::mosaic
