#pragma once

#include "core/methods/FrameFormat.h"
#include "core/nmf/Constraints.h"
#include "core/run/LoadedFile.h"

namespace tessera::mosaic {

/// The value of the shortlist setting that means no shortlist at all.
constexpr double wholeShortlist = 1e6;

constexpr double defaultBalance = 0.3;
constexpr int mostSemitones = 36;

enum class Dynamics { AsMixed, ByFrame, WithAttacks };

/// All the settings that the source's frames depend on.
struct SourceOptions {
    FrameFormat format;
    /// The lowest bins, which are compared with the target's.
    Index matchedBins = 0;
    int rangeSemitones = 0;
    bool keepsLength = false;

    // NOLINTNEXTLINE(readability-implicit-bool-conversion): the compiler writes the comparison of the bool.
    auto operator<=>(const SourceOptions&) const = default;
};

/// When the rules apply, and how hard.
struct ScheduleOptions {
    /// The number of the start. The paper counts it as iteration 1, and the toolbox does not count it.
    Index firstIteration = 1;
    Index lastIteration = 1;
    Index settlingIterations = 0;
    Index rulesEvery = 1;
};

/// The settings of a mosaic of frames. Parameters.cpp says what each means.
struct Options {
    SourceOptions source;
    ScheduleOptions schedule;
    Constraints rules;
    /// How many source frames each frame of the target may use. Empty when it may use all.
    std::optional<Index> shortlistFrames;
    double pitchClassWeight = 0;
    bool normalisesTemplates = false;
    bool ranksByEnergy = false;
    Index phaseIterations = 0;
    Dynamics dynamics = Dynamics::AsMixed;
    std::uint64_t seed = 0;
};

/// Straight lines through the values at balance 0, at the default balance and at balance 1.
double alongBalance(const Settings& settings, double atSource, double atDefault, double atTarget);

bool keepsLength(const Settings& settings);

/// In these three, `settings` have no automatic values left.
ScheduleOptions scheduleOptionsOf(const Settings& settings);
Dynamics dynamicsOf(const Settings& settings);
Options optionsOf(const Settings& settings, const std::vector<LoadedFile>& sources);

} // namespace tessera::mosaic
