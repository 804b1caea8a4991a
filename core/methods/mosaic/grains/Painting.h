#pragma once

#include "core/methods/mosaic/Paint.h"
#include "core/methods/mosaic/grains/Listed.h"

// Painting on a mosaic of grains, where a diagonal's slope is its transposition.
namespace tessera::mosaic::grains {

/// `steps` with the strokes on the problem's sources. `problem` must outlive them.
Steps withPaintSteps(Steps steps, const Problem& problem);

void makePaintable(Panel& panel, const Problem& problem, const Snapshot& snapshot);

} // namespace tessera::mosaic::grains
