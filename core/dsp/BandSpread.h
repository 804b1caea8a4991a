#pragma once

#include "core/dsp/Bands.h"

namespace tessera {

/// Turns a gain for each band into one for each bin, along straight lines between the bands' centres.
/// Subsonic bins get none, since lifting the lowest band would lift them too.
class BandSpread {
public:
    BandSpread(const BandLayout& layout, int rateHz, Index windowSamples);

    void apply(std::span<const float> bandGains, std::span<float> binGains) const;

private:
    /// Where each bin lies among the bands.
    std::vector<float> bandOfBin_;
    Index subsonicBins_ = 0;
};

} // namespace tessera
