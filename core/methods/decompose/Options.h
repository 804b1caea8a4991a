#pragma once

#include "core/methods/FrameFormat.h"
#include "core/methods/factors/Job.h"
#include "core/methods/factors/Starts.h"
#include "core/nmf/Constraints.h"
#include "core/nmf/Deconvolution.h"
#include "core/recipe/ScoreOptions.h"
#include "core/run/LoadedFile.h"

namespace tessera::decompose {

enum class TemplateStart { Random, Uniform, Pitched, Drums, Files, Frames };

/// The choice of the setting "start" that leaves it to those of the templates and the activations.
inline const std::string usualStartKey = "usual";

/// The settings of a decomposition. Decompose.cpp says what each means.
struct Options {
    /// These two are empty where the templates or the score decide.
    std::optional<Index> components;
    std::optional<Index> templateFrames;
    factors::Schedule schedule;
    Objective objective;
    /// Where given, it takes the place of the next two.
    std::optional<factors::StartKind> singularStart;
    TemplateStart templateStart = TemplateStart::Random;
    bool startsFromRandomActivations = false;
    double lowestMidiPitch = 0;
    /// For kick, snare and hi-hat, and last for all other drums.
    std::array<double, 4> decaysPerFrame{};
    ScoreKind scoreParts = ScoreKind::Either;
    bool hasOnsetTemplates = false;
    bool stemsGoByGroup = false;
    /// How far a gate reaches beyond its note on both sides, and how much further after it.
    double gateToleranceSeconds = 0;
    double gateReleaseSeconds = 0;
    Constraints rules;
    Index rulesEvery = 1;
    bool ranksByEnergy = false;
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

/// `settings` have been through resolvedFor. A file for W or H brings its own number of components.
Options optionsOf(const Settings& settings, const LoadedInputs& inputs);

} // namespace tessera::decompose
