#pragma once

#include "core/storage/project/Project.h"

// What a project shows: its comparison, or else its recipe's own run. A comparison is a run like any other, with the
// facet Comparing.
namespace tessera {

/// `recipe` and its inputs, with the run of a comparison that is not empty. Throws what Loader::load does, and a
/// UsageError for a comparison that does not suit the recipe.
Prepared prepareComparison(Loader& loader, const Catalogue& catalogue, const Recipe& recipe,
                           const Comparison& comparison, Context& context);

Prepared prepareShown(Loader& loader, const Catalogue& catalogue, const Project& project, Context& context);

} // namespace tessera
