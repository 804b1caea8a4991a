#pragma once

#include "core/methods/decompose/Plan.h"

namespace tessera::decompose {

/// Templates of unit sum, and activations at which the model has about the target's sum. A file for W or for H gives
/// its numbers as they are.
Factors startingFactors(const Plan& plan, const LoadedInputs& inputs, const Options& options, const Framing& framing,
                        const Spectrogram& target, Context& context);

/// For the caption of the start.
std::string startSentence(const Plan& plan, const LoadedInputs& inputs, const Options& options);

/// The toolbox's nonlinear exponential moving average along each row: y(n) = max(x(n), λ y(n-1) + (1-λ) x(n)).
Matrix nema(Matrix values, double lambda);

} // namespace tessera::decompose
