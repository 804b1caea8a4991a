#pragma once

#include "app/cli/Outputs.h"
#include "app/cli/Terminal.h"

namespace tessera::cli {

/// Writes the figure and the animation, where they are asked for, and warns of what does not fit in them. Both walk the
/// run once from its start, so they need no history.
void drawFigures(const Outputs& outputs, const Project& project, const Method& method, const SharedRun& run,
                 const Snapshot& snapshot, Terminal& terminal);

} // namespace tessera::cli
