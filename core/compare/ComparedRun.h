#pragma once

#include "core/run/Method.h"

namespace tessera::compare {

/// One of the runs of a comparison.
struct ComparedRun {
    std::string name;
    /// It belongs to the catalogue, which outlives every run.
    const Method* method = nullptr;
    Recipe recipe;
    SharedRun run;
    /// The position at which it stops.
    Index last = 0;
};

using ComparedRuns = std::vector<ComparedRun>;

} // namespace tessera::compare
