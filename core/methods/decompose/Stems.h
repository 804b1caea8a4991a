#pragma once

#include "core/methods/decompose/Job.h"
#include "core/run/Session.h"

namespace tessera::decompose {

/// The target through the sum of these parts' alpha-Wiener masks. The masks of all parts sum to one.
Sound soundOfParts(const Job& job, const Snapshot& snapshot, const std::vector<Index>& parts);

/// The model's magnitudes with the target's phases.
Sound soundOfModel(const Job& job, const Snapshot& snapshot);

} // namespace tessera::decompose
