#pragma once

#include "core/methods/mosaic/hits/Job.h"
#include "core/run/Session.h"

namespace tessera::mosaic::hits {

/// The step's arithmetic for a cell of H, and the hit that it stands for. A click on the mosaic means the strongest hit
/// of the stroke that sounds there, and a click on W means that hit where it is strongest. Empty outside the matrices.
std::optional<Inspection> explain(const Job& job, const Snapshot& snapshot, const Pick& pick);

} // namespace tessera::mosaic::hits
