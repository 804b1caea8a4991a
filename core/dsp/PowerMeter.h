#pragma once

#include "core/dsp/Fft.h"

namespace tessera {

/// The edges of `count` bands from 20 Hz to 16 kHz. They are equally wide well below `kneeHz`, and span equal musical
/// intervals well above it.
std::vector<double> bandEdgesHz(Index count, double kneeHz);

/// Measures the mean power in each band of short stretches of sound. For one thread.
class PowerMeter {
public:
    /// The window rises over the share `rise` of its length and falls over the share `fall`. Two halves make a Hann
    /// window.
    PowerMeter(int rateHz, const std::vector<double>& edgesHz, Index lengthSamples, double rise, double fall);

    /// Of the stretch from row `first` on. It is the mean of the channels' powers, so that they cannot cancel.
    [[nodiscard]] Vector powers(const Matrix& samples, Index first);
    /// The same without allocating.
    void measure(const Matrix& samples, Index first, std::span<float> result);

private:
    Vector window_;
    Index fftSize_;
    Fft fft_;
    Fft::Buffers buffers_;
    /// In bins, where bin k reaches from k to k + 1.
    std::vector<double> edges_;
    /// The power below each bin.
    std::vector<double> below_;
};

} // namespace tessera
