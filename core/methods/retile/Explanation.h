#pragma once

#include "core/methods/retile/Job.h"

namespace tessera::retile {

/// A tile of the gallery, or the cell of H that a place on the piano roll shows. Empty outside them.
std::optional<Inspection> explain(const Job& job, const Snapshot& snapshot, const Pick& pick);

/// One tile alone, at its own pitch.
Sound soundOfTile(const Job& job, const Snapshot& snapshot, Index tile);

} // namespace tessera::retile
