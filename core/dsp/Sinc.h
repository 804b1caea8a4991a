#pragma once

#include "core/base/Matrix.h"

namespace tessera {

/// Reads a signal between its samples, through a windowed sinc. It keeps no state, so any stretch of the output can be
/// computed alone and is the same as in the whole. A streaming resampler such as soxr cannot promise that.
class SincReader {
public:
    /// `stepSamples` is the distance between two readings. Above one, the treble that would alias is removed.
    explicit SincReader(double stepSamples);

    /// The same from a small store, since a mosaic has thousands of grains and few transpositions.
    static std::shared_ptr<const SincReader> forStep(double stepSamples);

    /// How many samples a reading needs on each side.
    [[nodiscard]] Index reachSamples() const { return weights_.n_rows / 2; }
    /// Reading n lies n steps into the signal. This gives those from `first` on. `sample` is the last one at or before
    /// the first of them.
    void read(const float* sample, Index first, std::span<float> readings) const;

private:
    double stepSamples_;
    /// One column for each of some evenly spaced fractions from 0 to 1.
    Matrix weights_;
};

} // namespace tessera
