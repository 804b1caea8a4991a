#pragma once

#include "app/cli/Call.h"
#include "app/cli/Terminal.h"

namespace tessera::cli {

Parameter handoutStepsFlag();

/// Runs `tessera handout`.
void writeHandout(const Call& call, const Catalogue& catalogue, Terminal& terminal);

} // namespace tessera::cli
