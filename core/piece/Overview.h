#pragma once

#include "core/base/Context.h"
#include "core/base/Shared.h"

#include <vector>

namespace tessera {

/// What a timeline draws of a sound.
struct Overview {
    double secondsPerPeak = 1;
    /// The largest magnitude in each such stretch.
    std::vector<float> peaks;
    /// Where the bars start, taking four beats to each. Empty when the sound has no beat.
    std::vector<double> barSeconds;
};

Overview overviewOf(const Sound& sound, Context& context);

} // namespace tessera
