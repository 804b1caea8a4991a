#pragma once

#include "core/base/Context.h"
#include "core/base/Sound.h"

namespace tessera {

/// As a sampler does it: higher is shorter.
Matrix transposeByResampling(const Sound& sound, double semitones, const Context& context);

/// By Rubber Band, with the length kept.
Matrix transposeKeepingLength(const Sound& sound, double semitones, const Context& context);

} // namespace tessera
