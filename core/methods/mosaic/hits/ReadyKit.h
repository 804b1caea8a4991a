#pragma once

#include "core/methods/mosaic/hits/Job.h"

namespace tessera::mosaic::hits {

/// A voice with its sound in memory, at the rate of a stream.
struct ReadyHit {
    Voice voice;
    /// One column a channel.
    Matrix samples;
    /// How many of them precede the stroke.
    Index leadSamples = 0;
    /// The weighted level of its tail, in steps of ReadyKit::levelStepSeconds from the first sample on.
    std::vector<float> levels;
    /// What its likeness to a stroke is multiplied by.
    float preference = 1;
};

/// The hits that a live input can strike. A stroke must be answered at once, so all of them are read beforehand.
struct ReadyKit {
    /// Of a larger kit, those are kept that differ most.
    static constexpr Index mostHits = 128;
    static constexpr double levelStepSeconds = 0.005;

    int rateHz = 0;
    std::vector<ReadyHit> hits;
    /// How many the sources have.
    Index allHits = 0;
    /// A column for each hit, with a sum of 1: its whole pattern, and that of its click alone.
    Matrix patterns;
    Matrix clicks;
    /// What each click was divided by.
    std::vector<float> clickLevels;

    ReadyKit(const Job& job, const std::vector<LoadedFile>& sources, int rate, Context& context);

    /// Whether the cosine of their patterns is over `sameKind`.
    [[nodiscard]] bool areOfOneKind(Index hit, Index other) const;
};

} // namespace tessera::mosaic::hits
