#pragma once

#include "app/cli/Call.h"
#include "app/cli/Terminal.h"

namespace tessera::cli {

/// Runs a method's command, or `render`, and writes the outputs.
void render(const Call& call, const Catalogue& catalogue, Terminal& terminal);

} // namespace tessera::cli
