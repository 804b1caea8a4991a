#pragma once

#include "core/run/Method.h"

// A mosaic that plays whole one-shots on the target's strokes. It is an NMF in which W holds the patterns of the
// sources' hits, V those of the target's strokes, and H says which hits play at each stroke.
namespace tessera::mosaic {

/// The setting that only hits have. `matters` says whether hits are played.
Parameter tailsParameter(std::function<bool(const Settings&)> matters);

/// Whether the mosaic's setting of that key has any effect on hits.
bool mattersToHits(const std::string& key, const Settings& settings);

/// What a mosaic of hits needs to know about a recording. It is the same for all targets and settings.
Analysis hitsAnalysis();

SharedRun prepareHits(const LoadedInputs& inputs, const Settings& settings, Cache& cache, Context& context);

} // namespace tessera::mosaic
