#pragma once

#include "core/base/Index.h"

namespace tessera {

/// The rate, the channels and the frames in which a method works.
struct FrameFormat {
    int rateHz = 0;
    Index channels = 1;
    Index windowSamples = 0;
    Index hopSamples = 0;

    auto operator<=>(const FrameFormat&) const = default;
};

} // namespace tessera
