#pragma once

#include "core/base/Matrix.h"
#include "core/base/Units.h"

namespace tessera {

struct Sound {
    int rateHz = 0;
    /// One column a channel.
    Matrix samples;

    [[nodiscard]] Index length() const { return samples.n_rows; }
    [[nodiscard]] Index channels() const { return samples.n_cols; }
    [[nodiscard]] double seconds() const { return static_cast<double>(length()) / rateHz; }
};

/// Over all cells; 0 for an empty matrix.
double rootMeanSquare(const Matrix& samples);
float peakOf(const Matrix& samples);

/// -1 dBFS. A result keeps its peaks under it, which leaves room for those between the samples.
constexpr double highestPeak = 0.89125093813374553;

/// The gain that brings `samples` to `wantedRms`, lowered if the peak would pass -1 dBFS.
float matchingGain(const Matrix& samples, double wantedRms);

} // namespace tessera
