#pragma once

#include "core/base/Matrix.h"

// Ellis, "Beat tracking by dynamic programming", 2007, with spectral flux as the onset strength.

namespace tessera {

/// How much the magnitudes rose from one frame to the next, summed over the bins.
float spectralFlux(std::span<const float> previous, std::span<const float> current);

struct Beats {
    double perMinute = 0;
    /// Empty when the sound has no beat.
    std::vector<Index> frames;
};

/// `flux` is relative to the mean sum of a frame's magnitudes.
Beats trackBeats(const Vector& flux, double framesPerSecond);

/// Every fourth beat, from the one that gives the strongest onsets.
std::vector<Index> measureStarts(const Beats& beats, const Vector& flux);

} // namespace tessera
