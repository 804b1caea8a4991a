#pragma once

#include "app/cli/Outputs.h"
#include "app/cli/Terminal.h"

namespace tessera::cli {

/// Reads the inputs, checks that no output is one of them, and prints the warnings.
/// It also settles the grains that the project has kept.
Prepared prepare(Project& project, Outputs& outputs, const Catalogue& catalogue, Terminal& terminal);

/// Runs a method's command, or `render`, and writes the outputs. What a comparison finds goes to `out`.
/// Returns the exit status, which is 3 for a check that departs.
int render(const Call& call, const Catalogue& catalogue, std::ostream& out, Terminal& terminal);

} // namespace tessera::cli
