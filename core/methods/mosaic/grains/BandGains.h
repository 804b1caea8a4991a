#pragma once

#include "core/arrangement/Arrangement.h"
#include "core/arrangement/Filter.h"
#include "core/methods/mosaic/grains/Options.h"

namespace tessera::mosaic::grains {

/// For `count` frames of an arrangement's sound, the share of the frame's power that lies in each band.
Matrix bandSharesOf(const Arrangement& arrangement, const BandMeter& meter, const BandLayout& layout,
                    const SampleGrid& frames, Index count, Context& context);

/// Works out one frame's gains, which give the mix the target's peaks and valleys and leave it its own colour. For one
/// thread. It allocates only when it is made.
class BandGains {
public:
    /// A sound's shares of the power in each band: in this frame, and on average around it.
    struct Shares {
        std::span<const float> now;
        std::span<const float> mean;
    };

    explicit BandGains(const ShapingOptions& options);

    /// Valid until the next call.
    [[nodiscard]] std::span<const float> towards(const Shares& target, const Shares& mix);

private:
    /// Smooths a mean along the bands.
    void fillColour(std::span<const float> mean, std::vector<float>& colour);

    Index reachBands_;
    float mostGain_;
    float mostMove_;
    std::vector<double> sumsBelow_;
    std::vector<float> want_;
    std::vector<float> have_;
    std::vector<float> gains_;
};

/// The gains of a Filter for all frames.
std::vector<std::int8_t> bandStepsTowards(const Matrix& targetShares, const Matrix& mixShares,
                                          const ShapingOptions& options, Context& context);

} // namespace tessera::mosaic::grains
