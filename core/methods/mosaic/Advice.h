#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic {

/// Hits or speech where the target plainly is that, and otherwise the studio, which does passably with anything.
PresetAdvice advisePreset(const Recording& target, const Context& context);

} // namespace tessera::mosaic
