#include "core/dsp/PitchClasses.h"

namespace tessera {

Matrix salientPitchClasses(const Matrix& spectra, double binHz) {
    // The bins under this one are two semitones wide or more, whatever the window.
    constexpr Index firstPitchedBin = 9;
    constexpr double tuningHz = 440;
    Matrix classes(pitchClassCount, spectra.n_cols);
    for (Index bin = firstPitchedBin; bin < spectra.n_rows; ++bin) {
        const double octaves = std::log2(static_cast<double>(bin) * binHz / tuningHz);
        const double semitones = pitchClassCount * (octaves - std::floor(octaves));
        const auto below = static_cast<Index>(semitones);
        const auto upperShare = static_cast<float>(semitones - std::floor(semitones));
        classes.row(below % pitchClassCount) += (1 - upperShare) * spectra.row(bin);
        classes.row((below + 1) % pitchClassCount) += upperShare * spectra.row(bin);
    }
    classes.each_row() -= arma::mean(classes, 0);
    return arma::clamp(classes, 0, INFINITY);
}

} // namespace tessera
