#pragma once

#include "core/recipe/Parameter.h"

namespace tessera::mosaic {

enum class Played { Frames, Grains, Hits, Live };

/// What the settings ask for, except that grains give way to frames where another setting needs those.
Played playedWith(const Settings& settings);

std::vector<Parameter> parameters();

} // namespace tessera::mosaic
