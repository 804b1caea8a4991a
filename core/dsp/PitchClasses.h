#pragma once

#include "core/base/Matrix.h"

namespace tessera {

constexpr Index pitchClassCount = 12;

/// Folds each column of `spectra` into the twelve notes from A up, and keeps what stands above their mean.
/// So a note looks the same in every octave, and noise leaves next to nothing.
Matrix salientPitchClasses(const Matrix& spectra, double binHz);

} // namespace tessera
