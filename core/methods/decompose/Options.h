#pragma once

#include "core/methods/FrameFormat.h"
#include "core/nmf/Constraints.h"
#include "core/nmf/Deconvolution.h"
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
    double decayPerFrame = 0;
    FixedFactor fixed = FixedFactor::None;
    Constraints rules;
    Index rulesEvery = 1;
    double maskPower = 0;
    bool hasBinaryMasks = false;
    FrameFormat format;
    std::uint64_t seed = 0;
};

/// The rate in `settings` is a number.
Options optionsOf(const Settings& settings, const LoadedFile& target);

} // namespace tessera::decompose
