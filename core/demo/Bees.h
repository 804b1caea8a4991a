#pragma once

#include "core/base/Sound.h"

namespace tessera::demo {

/// A swarm that wanders up through two and a half octaves and down again.
Sound swarmOfBees();

} // namespace tessera::demo
