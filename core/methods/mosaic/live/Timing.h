#pragma once

#include "core/dsp/Bands.h"

namespace tessera::mosaic::live {

/// A live mosaic's frames, in samples. Frame m is solved once the input has reached m hops. Its sound fades in at once,
/// and is in the middle of its hop one latency later.
struct Timing {
    static constexpr Index levelStepsOfLatency = 8;

    int rateHz = 0;
    /// It need not be whole, since the library's frames are a fixed time apart.
    double hopSamples = 0;
    Index fadeSamples = 0;
    /// The level is measured in steps of this length.
    Index levelStepSamples = 0;
    /// The filter's bands, under a window of four hops.
    BandLayout filterLayout;
    Index filterWindowSamples = 0;

    Timing(const BandLayout& layout, int rate)
        : rateHz(rate), hopSamples(layout.hopSeconds * rate), fadeSamples(static_cast<Index>(hopSamples / 2)),
          levelStepSamples(static_cast<Index>(std::llround(hopSamples / (2 * levelStepsOfLatency)))),
          filterLayout{4 * layout.hopSeconds, layout.hopSeconds, layout.bandsPerSemitone, layout.leastReachHz},
          filterWindowSamples(quickWindowSamples(4 * hopSamples)) {}

    /// About half a hop.
    [[nodiscard]] Index latencySamples() const { return levelStepsOfLatency * levelStepSamples; }
    [[nodiscard]] std::int64_t samplesIn(std::int64_t hops) const {
        return std::llround(static_cast<double>(hops) * hopSamples);
    }
    [[nodiscard]] Index startOf(Index frame) const {
        return static_cast<Index>(samplesIn(static_cast<std::int64_t>(frame)));
    }
    [[nodiscard]] Index longestHopSamples() const { return static_cast<Index>(hopSamples) + 1; }
};

} // namespace tessera::mosaic::live
