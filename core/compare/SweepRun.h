#pragma once

#include "core/compare/ComparedRun.h"
#include "core/run/Comparison.h"

namespace tessera::compare {

/// The recipe of each run of a sweep. They are the solver's own, with no grains that `recipe` has kept.
/// Throws a UsageError when the sweep does not suit the recipe.
std::vector<Recipe> recipesOfSweep(const Recipe& recipe, const Method& method, const Sweep& sweep);

/// Whether two sweeps have the same runs, as they do when their recipes differ only in the setting that is swept.
bool haveSameRuns(const Sweep& first, const Recipe& ofFirst, const Sweep& second, const Recipe& ofSecond,
                  const Method& method);

/// "Seed 3" or "Euclidean".
std::string nameInSweep(const Parameter& swept, const Value& value);

/// The id of the small multiple that shows a run, which is counted from 0.
std::string panelOfRun(Index run);

/// Small multiples of `runs`, which were made of recipesOfSweep, above their costs.
SharedRun sweepRun(Settings settings, ComparedRuns runs, const Sweep& sweep, const std::string& measure);

/// The same runs, with the same states and measures, showing another panel. `run` is from sweepRun.
SharedRun withSweepPanel(const Run& run, const std::string& panel);

} // namespace tessera::compare
