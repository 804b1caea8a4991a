#pragma once

#include "core/methods/decompose/Job.h"
#include "core/run/Session.h"

namespace tessera::decompose {

/// The target through the sum of these stems' alpha-Wiener masks. The masks of all stems sum to one.
Sound soundOfStems(const Job& job, const Snapshot& snapshot, const std::vector<Index>& stems);

/// The model's magnitudes with the target's phases.
Sound soundOfModel(const Job& job, const Snapshot& snapshot);

} // namespace tessera::decompose
