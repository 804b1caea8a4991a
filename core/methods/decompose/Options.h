#pragma once

#include "core/methods/FrameFormat.h"
#include "core/nmf/Constraints.h"
#include "core/nmf/Deconvolution.h"
#include "core/recipe/ScoreOptions.h"
#include "core/run/LoadedFile.h"

namespace tessera::decompose {

enum class Cost { Euclidean, KullbackLeibler, ItakuraSaito, Beta };
enum class TemplateStart { Random, Uniform, Pitched, Drums, Files, Frames };
enum class FixedFactor { None, Templates, Activations };

/// The settings of a decomposition. Decompose.cpp says what each means.
struct Options {
    /// These two are empty where the templates or the score decide.
    std::optional<Index> components;
    std::optional<Index> templateFrames;
    Index iterations = 0;
    Cost cost = Cost::KullbackLeibler;
    Objective objective;
    TemplateStart templateStart = TemplateStart::Random;
    bool startsFromRandomActivations = false;
    double lowestMidiPitch = 0;
    /// For kick, snare and hi-hat, and last for all other drums.
    std::array<double, 4> decaysPerFrame{};
    ScoreKind scoreParts = ScoreKind::Either;
    FixedFactor fixed = FixedFactor::None;
    Constraints rules;
    Index rulesEvery = 1;
    bool ranksByEnergy = false;
    bool updatesActivationsFirst = false;
    double maskPower = 0;
    bool hasBinaryMasks = false;
    FrameFormat format;
    std::uint64_t seed = 0;

    [[nodiscard]] double decayOf(Index drum) const {
        return decaysPerFrame.at(std::min<Index>(drum, decaysPerFrame.size() - 1));
    }
};

/// With numbers for the automatic rate, window, hop and decays. Throws a UsageError when they do not go together.
Settings resolvedFor(const LoadedFile& target, Settings settings);
/// Throws a UsageError when the stems would not sum to the input.
void checkOverlap(const Settings& settings);

/// `settings` have been through resolvedFor.
Options optionsOf(const Settings& settings, const LoadedFile& target);

} // namespace tessera::decompose
