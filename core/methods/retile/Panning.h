#pragma once

#include "core/methods/retile/Job.h"

// Tiles are learned and played in mono. Each of their cells then gets the place between the speakers that the sound
// which it explains had in the source.
namespace tessera::retile {

/// For each cell of a file's pooled magnitudes, the share that is on the left. Null for a mono file.
SharedMatrix analyseLeftShares(const LoadedFile& file, const CqtGrid& grid, Cache& cache, Context& context);

/// For each cell of the model in stage two, how far it lies from the centre: 1 is left, and -1 right.
Matrix panningOfModel(const Job& job, const Snapshot& snapshot);

} // namespace tessera::retile
