#pragma once

#include "core/methods/mosaic/Job.h"
#include "core/methods/mosaic/Paint.h"

// Painting on a mosaic of frames, where each transposition of a file has rows of its own.
namespace tessera::mosaic {

/// `steps` with the job's strokes. Their states begin at `firstFrame` of the target. `job` must outlive them.
Steps withPaintSteps(Steps steps, const Job& job, Index firstFrame);

void makePaintable(Panel& panel, const Job& job, const Snapshot& snapshot);

} // namespace tessera::mosaic
