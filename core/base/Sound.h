#pragma once

#include "core/base/Matrix.h"

namespace tessera {

struct Sound {
    int rateHz = 0;
    /// One column a channel.
    Matrix samples;

    [[nodiscard]] Index length() const { return samples.n_rows; }
    [[nodiscard]] Index channels() const { return samples.n_cols; }
    [[nodiscard]] double seconds() const { return static_cast<double>(length()) / rateHz; }
};

using SharedSound = std::shared_ptr<const Sound>;

/// Over all cells; 0 for an empty matrix.
double rootMeanSquare(const Matrix& samples);
float peakOf(const Matrix& samples);

/// The gain that brings `samples` to `wantedRms`, lowered if the peak would pass -1 dBFS.
float matchingGain(const Matrix& samples, double wantedRms);

inline double decibelsToRatio(double decibels) {
    return std::pow(10.0, decibels / 20);
}

inline double ratioToDecibels(double ratio) {
    return 20 * std::log10(ratio);
}

inline double semitonesToRatio(double semitones) {
    return std::exp2(semitones / 12);
}

inline double midiToHertz(double pitch) {
    return 440 * semitonesToRatio(pitch - 69);
}

/// The nearest key, such as "A4".
std::string noteName(double pitch);

inline double hertzToMidi(double hertz) {
    return 69 + 12 * std::log2(hertz / 440);
}

} // namespace tessera
