#pragma once

#include "core/methods/Spectrogram.h"
#include "core/methods/decompose/Options.h"

namespace tessera::decompose {

/// A template with its row of activations.
struct PlannedPart {
    /// Among the parts of its group.
    std::string name;
    /// With template files: the input that it comes from.
    std::optional<Index> input;
    /// For pitched templates and a score of notes, as a MIDI number.
    std::optional<double> pitch;
    /// The score's hand or instrument, where the stems go by those.
    std::string group;
    /// Whether it is the noise at the start of its pitch's notes. It then follows the part of their harmonics.
    bool isOnset = false;

    [[nodiscard]] std::string fullName() const { return group.empty() ? name : group + " " + name; }
};

/// Neighbouring parts that are heard, muted and exported together.
struct Stem {
    std::string name;
    PartId id;
    Range parts;
};

/// What the parts are, before anything is computed.
struct Plan {
    /// What was asked for, unless template files, or the lack of them, overrule it.
    TemplateStart templates = TemplateStart::Random;
    std::vector<PlannedPart> parts;
    /// Each part is in one of them.
    std::vector<Stem> stems;
    /// How many of the first parts are drums.
    Index drums = 0;
    Index lags = 1;
    /// Empty when there is none. Its notes have groups only where the parts do.
    Score score;
    std::vector<std::string> remarks;

    [[nodiscard]] bool followsScore() const { return !score.notes.empty() || !score.hits.empty(); }
    /// For each of the score's notes, the part of its harmonics.
    [[nodiscard]] std::vector<Index> partsOfNotes() const;
    [[nodiscard]] bool hasOnsetAfter(Index part) const { return part + 1 < parts.size() && parts[part + 1].isOnset; }
    [[nodiscard]] Index stemOf(Index part) const;
    [[nodiscard]] std::vector<Range> partsOfStems() const;
};

/// Throws an Error when the score and the templates do not go together.
Plan planParts(const LoadedInputs& inputs, const Options& options, const Framing& framing);

} // namespace tessera::decompose
