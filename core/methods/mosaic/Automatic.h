#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic {

/// `settings` with a number for each automatic one, from the balance and from the sounds.
Settings resolved(Settings settings, const LoadedInputs& inputs);

} // namespace tessera::mosaic
