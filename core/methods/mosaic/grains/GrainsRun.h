#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic::grains {

/// What the library computes of each file for these settings.
Analysis analysisFor(const Settings& given);

/// A mosaic of grains, as the presets studio and speech make it.
SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context);

} // namespace tessera::mosaic::grains
