#pragma once

#include "core/recipe/Score.h"

#include <string_view>

namespace tessera {

/// The notes of a Standard MIDI file, and as hits the kicks, snares and hi-hats of channel 10. Throws an Error.
/// Debian's libsmf is not used, since it meets a damaged file with assertions that end the process.
Score parseMidi(std::string_view bytes);

} // namespace tessera
