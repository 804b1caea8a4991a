#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic {

/// See RunFactory::Estimate. The rate in `given` is a number.
Demand estimateFrames(const LoadedInputs& inputs, const Settings& given, Cache& cache);

/// A mosaic of frames, as Let it Bee makes it.
SharedRun prepareFrames(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context);

} // namespace tessera::mosaic
