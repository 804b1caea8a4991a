#pragma once

#include "core/methods/retile/Job.h"

namespace tessera::retile {

/// A sound of `samples` with these pooled magnitudes, by Griffin-Lim from the phases of noise, at about `rms`.
Sound synthesise(const Job& job, const Matrix& magnitudes, Index samples, double rms, Context& context);

/// The part of `whole` that lies under `mask`. What the transform does not cover goes to it by `shareOfRest`.
Sound cutOut(const Job& job, const Sound& whole, const Matrix& mask, double shareOfRest, Context& context);

/// Moves each cell of a sound with two equal channels by its pooled `panning`. The mean of the channels stays as it is.
void pan(const Job& job, Sound& centred, const Matrix& panning, Context& context);

} // namespace tessera::retile
