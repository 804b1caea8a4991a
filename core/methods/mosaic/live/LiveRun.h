#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic::live {

/// Whether the mosaic's setting of that key can have any effect on a live mosaic.
bool reads(const std::string& key);

/// What the library computes of each file for these settings.
Analysis analysisFor(const Settings& given);

/// A live mosaic, with the target as its input.
SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context);

} // namespace tessera::mosaic::live
