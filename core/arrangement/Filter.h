#pragma once

#include "core/arrangement/SignalExcerpt.h"
#include "core/dsp/BandSpread.h"

namespace tessera {

/// Evenly spaced samples of the mosaic.
struct SampleGrid {
    SamplePlace first = 0;
    Index stepSamples = 1;

    [[nodiscard]] SamplePlace placeOf(Index point) const {
        return first + static_cast<SamplePlace>(point * stepSamples);
    }
    /// The points, out of `count`, that lie from `from` up to, and not including, `to`.
    [[nodiscard]] Range pointsIn(SamplePlace from, SamplePlace to, Index count) const;
};

/// Gains that change along the mosaic: first one for each band, and then one for all. It is linear, so grains that
/// share a filter give the same sum whether they pass it together or alone.
struct Filter {
    /// The bands' gains are stored in steps of this size.
    static constexpr double stepDb = 0.5;

    BandLayout layout;
    /// The centres of the frames, which are one hop of the layout's BandMeter apart.
    SampleGrid frames;
    /// Frame by frame, the gain of each band. Empty when the colour is left alone.
    std::vector<std::int8_t> bandSteps;

    SampleGrid levelPoints;
    /// Straight lines join them. Empty when the level is left alone.
    std::vector<float> levels;
};

/// A filter made ready for one rate. Any number of threads may use it at once.
class FilterPass {
public:
    /// `filter` must outlive it.
    FilterPass(const Filter& filter, int rateHz);

    /// How far the input must reach beyond the output on each side.
    [[nodiscard]] Index marginSamples() const;
    /// The filtered input, without its margins.
    [[nodiscard]] Matrix apply(const SignalExcerpt& input) const;

private:
    [[nodiscard]] Matrix withBandGains(const SignalExcerpt& input) const;

    const Filter* filter_;
    BandMeter meter_;
    BandSpread spread_;
    std::array<float, 256> gainOfStep_{};
};

} // namespace tessera
