#pragma once

#include "core/run/Inspection.h"
#include "core/run/Step.h"

// The inspector's grids of numbers as panels, so that they can go into a figure.
namespace tessera {

/// The ids of the grids after the step on show, and before it.
inline const std::string cellsAfter = "cells";
inline const std::string cellsBefore = "cells-before";

/// A pick of the activations that means the same cell at every position: `cell`, or else the largest at `snapshot`.
/// `view` is the snapshot's. Empty where the run has no cells to inspect.
std::optional<Pick> pickOfActivations(const Snapshot& snapshot, const View& view, std::optional<Cell> cell);

/// Those of the two grids that the inspection has. After a rule they outline the cells that this rule looks at. After
/// any other step they outline those of all rules, or with `onlyOwnRule` none.
View cellPanels(const Inspection& inspection, const Caption& step, bool onlyOwnRule);

} // namespace tessera
