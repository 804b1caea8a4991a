#pragma once

#include "core/methods/decompose/Start.h"

namespace tessera::decompose {

/// W as the plan has it, at any scale.
Matrix startingTemplates(const Plan& plan, const std::vector<LoadedFile>& files, const Options& options,
                         const Framing& framing, Context& context);

/// 1/h within 0.75 semitones of each of the first 25 harmonics h, and in the bin nearest to it.
Vector harmonicComb(double pitch, const Framing& framing);

} // namespace tessera::decompose
