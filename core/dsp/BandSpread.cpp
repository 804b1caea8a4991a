#include "core/dsp/BandSpread.h"

#include "core/dsp/Subsonics.h"

namespace tessera {

BandSpread::BandSpread(const BandLayout& layout, int rateHz, Index windowSamples) : bandOfBin_(windowSamples / 2 + 1) {
    const double binHz = rateHz / static_cast<double>(windowSamples);
    subsonicBins_ = static_cast<Index>(std::ceil(lowestHeardHz / binHz));
    const double highest = std::min(static_cast<double>(layout.bands()), layout.bandAt(rateHz / 2.0)) - 1.001;
    for (Index bin = 1; bin < bandOfBin_.size(); ++bin) {
        bandOfBin_[bin] = static_cast<float>(std::clamp(layout.bandAt(static_cast<double>(bin) * binHz), 0.0, highest));
    }
}

void BandSpread::apply(std::span<const float> bandGains, std::span<float> binGains) const {
    std::ranges::fill(binGains.first(subsonicBins_), 0.0F);
    for (Index bin = subsonicBins_; bin < binGains.size(); ++bin) {
        const auto below = static_cast<int>(bandOfBin_[bin]);
        const float along = bandOfBin_[bin] - static_cast<float>(below);
        binGains[bin] = (1 - along) * bandGains[below] + along * bandGains[below + 1];
    }
}

} // namespace tessera
