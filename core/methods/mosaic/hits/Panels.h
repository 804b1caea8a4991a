#pragma once

#include "core/methods/mosaic/hits/Job.h"
#include "core/run/Session.h"

namespace tessera::mosaic::hits {

inline const std::string layersMeasure = "polyphony";
inline const std::string varietyMeasure = "leading hits";

/// The layout is the equation: a cell of H lines up with its hit on the left, and with its stroke below.
View viewOf(const Job& job, const Snapshot& snapshot, const Settings& options);

/// W, from a pattern in each column.
Panel patternsPanel(const Matrix& patterns, int rateHz, Context& context);

/// Where the rows of H lie on the axis of hits, which counts from 1.
inline const Grid voiceGrid{1, 1};

/// How many rows of H share one cell of its picture.
Index voicesPerCell(const Matching& matching);

} // namespace tessera::mosaic::hits
