#pragma once

#include "core/run/Step.h"

#include <set>

namespace tessera::ui {

/// The positions that a handout's slider stops at: all that are `required`, and others up to `most` in all. The others
/// are, in this order, the start and the end, the steps of the iteration that `own` belongs to, and the ends of
/// iterations, which lie closer together early in the run, where more changes.
std::set<Index> choosePositions(const Steps& steps, Index own, std::set<Index> required, Index most);

} // namespace tessera::ui
