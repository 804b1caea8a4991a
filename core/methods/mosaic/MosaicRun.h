#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic {

/// The value of --shortlist that keeps all of H.
constexpr double wholeShortlist = 1e6;

RunFactory runFactory();

} // namespace tessera::mosaic
