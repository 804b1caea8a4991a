#pragma once

#include <cmath>
#include <string>

// Levels and pitches in the units that people use.
namespace tessera {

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
