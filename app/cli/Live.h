#pragma once

#include "app/cli/Call.h"
#include "app/cli/Terminal.h"

namespace tessera::cli {

Parameter secondsFlag();

/// Runs a method from the microphone to the speaker, until --seconds have passed or Ctrl+C is pressed.
void runLive(const Call& call, const Catalogue& catalogue, Terminal& terminal);

} // namespace tessera::cli
