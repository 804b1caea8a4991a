#pragma once

#include "core/dsp/Transform.h"

namespace tessera {

/// Writes a signal whose transform has nearly the magnitudes of `start`, beginning from the phases of `start`.
/// Griffin and Lim, "Signal estimation from modified short-time Fourier transform", 1984.
void griffinLim(const Transform& transform, ComplexMatrix start, Index iterations, std::span<float> signal,
                Context& context);

} // namespace tessera
