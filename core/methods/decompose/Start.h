#pragma once

#include "core/methods/Spectrogram.h"
#include "core/methods/decompose/Options.h"

namespace tessera::decompose {

/// What the parts are, before anything is computed.
struct Plan {
    /// What was asked for, unless template files, or the lack of them, overrule it.
    TemplateStart templates = TemplateStart::Random;
    std::vector<std::string> names;
    std::vector<PartId> ids;
    /// With template files: the input that each part comes from.
    std::vector<Index> inputs;
    /// How many of the first parts are drums.
    Index drums = 0;
    /// For pitched templates and a score of notes: the MIDI pitches of the parts after the drums.
    std::vector<double> pitches;
    Index lags = 1;
    /// Empty when there is none.
    Score score;
    std::vector<std::string> remarks;

    [[nodiscard]] bool followsScore() const { return !score.notes.empty() || !score.hits.empty(); }
    [[nodiscard]] std::optional<double> pitchOf(Index part) const {
        return Range{drums, drums + pitches.size()}.contains(part) ? std::optional(pitches[part - drums])
                                                                   : std::nullopt;
    }
};

/// Throws an Error when the score and the templates do not go together.
Plan planParts(const LoadedInputs& inputs, const Options& options, const Framing& framing);

/// Templates of unit sum, and activations at which the model has the target's sum.
Factors startingFactors(const Plan& plan, const LoadedInputs& inputs, const Options& options, const Framing& framing,
                        const Spectrogram& target, Context& context);

/// The toolbox's nonlinear exponential moving average along each row: y(n) = max(x(n), λ y(n-1) + (1-λ) x(n)).
Matrix nema(Matrix values, double lambda);

} // namespace tessera::decompose
