#pragma once

#include "core/methods/mosaic/Layout.h"
#include "core/methods/mosaic/grains/Listed.h"

namespace tessera::mosaic::grains {

/// Where the columns of H lie in the mosaic.
Grid timeGridOf(const Problem& problem);

/// H is drawn over the sources as they lie end to end, each once and untransposed. A transposed diagonal is steeper or
/// flatter there. This is the grid of the drawn rows.
Grid sourceGridOf(const Problem& problem);
double sourceAxisSecondsOf(const Problem& problem, const Row& row);

/// A library with too many frames to draw is drawn from its segments, pooled as far as need be.
Panel libraryPanel(const Problem& problem, Context& context);

FourPanels panelsOf(const Problem& problem, const Snapshot& snapshot, const ViewChoices& choices);

} // namespace tessera::mosaic::grains
