#pragma once

#include "core/methods/decompose/Plan.h"
#include "core/nmf/Constraints.h"

namespace tessera::decompose {

/// A sound that the target is known to hold, at the target's rate, channels and length.
struct TrueStem {
    std::string name;
    Sound sound;
};

/// What ties the factors of a decomposition to sound.
struct Job {
    Options options;
    Framing framing;
    std::shared_ptr<const Spectrogram> target;
    Plan plan;
    /// What polyphony multiplies each part's activation by before it ranks them. Null for all alike.
    SharedMatrix rankWeights;
    std::vector<TrueStem> trueStems;

    [[nodiscard]] Index frames() const { return target->magnitudes->n_cols; }
    [[nodiscard]] Index parts() const { return plan.parts.size(); }
    [[nodiscard]] Shape shape() const { return {plan.lags}; }
};

} // namespace tessera::decompose
