#pragma once

#include "core/methods/decompose/Start.h"
#include "core/nmf/Constraints.h"

namespace tessera::decompose {

/// What a decomposition is computed from, once the sounds are analysed.
struct Job {
    Options options;
    Framing framing;
    std::shared_ptr<const Spectrogram> target;
    Plan plan;
    Deconvolution problem;
    Factors start;
    /// What polyphony multiplies each part's activation by before it ranks them. Null for all alike.
    SharedMatrix rankWeights;

    [[nodiscard]] Index frames() const { return target->magnitudes->n_cols; }
    [[nodiscard]] Index parts() const { return plan.names.size(); }
};

} // namespace tessera::decompose
