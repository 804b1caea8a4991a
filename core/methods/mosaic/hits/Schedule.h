#pragma once

#include "core/methods/mosaic/hits/Job.h"
#include "core/run/Step.h"

namespace tessera::mosaic::hits {

/// A layer under this share of its stroke's largest is not worth a hit of its own.
constexpr float weakestLayer = 0.3F;

/// Let it Bee's rules as they apply on the way to `iteration`. The doubling rule comes and goes with the polyphony.
struct Rules {
    Constraints repetition;
    Constraints polyphony;
};

Rules rulesBefore(Index iteration, const Job& job);

/// The place of the cell to which the doubling rule makes the cell at `place` give way, if there is one.
std::optional<Index> givesWayTo(const Job& job, const Activations& activations, Index place, Index frame);

/// The whole run, whose states are Activations. `job` must outlive it.
Steps schedule(const Job& job);

} // namespace tessera::mosaic::hits
