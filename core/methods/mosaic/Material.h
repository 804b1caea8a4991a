#pragma once

#include "core/arrangement/Arrangement.h"
#include "core/run/Method.h"

namespace tessera::mosaic {

/// The sounds of a mosaic that is an arrangement. None of them needs to be in memory.
struct Material {
    /// The Source track holds no more than this, since a library may be far larger than the memory.
    static constexpr double mostHeardSourceSeconds = 600;

    int rateHz = 0;
    Index channels = 1;

    ArrangedSound target;
    /// What the target's trim keeps, in seconds of its whole file. The mosaic starts at the low end.
    Interval targetSeconds;

    std::shared_ptr<const std::vector<ArrangedSound>> sources;
    /// One for each source.
    std::vector<Edit> edits;
    /// Where each whole source starts when they lie end to end, and then where the last one ends.
    std::vector<double> sourceStartSeconds;

    /// The rate in `settings` is a number.
    Material(const LoadedInputs& inputs, const Settings& settings);

    [[nodiscard]] Index lengthSamples() const;
    /// "a.wav", or "a.wav and 3 more".
    [[nodiscard]] std::string nameOfSources() const;

    /// As long as the trimmed target, with no grains.
    [[nodiscard]] Arrangement emptyArrangement() const;
    /// The target as one grain, which goes on beyond the trim. It serves to read the target at the mosaic's rate.
    [[nodiscard]] Arrangement arrangedTarget() const;
    /// The sources end to end, as far as the Source track goes.
    [[nodiscard]] Arrangement arrangedSources() const;
};

/// What of a source's edit sways a search, as part of a key in the Cache.
struct SourcePreferences {
    std::vector<Interval> banned;
    std::vector<Interval> favoured;
    double weight = 1;
    std::optional<Interval> semitones;

    auto operator<=>(const SourcePreferences&) const = default;
};

std::vector<SourcePreferences> preferencesOf(const std::vector<LoadedFile>& sources);

/// The level under which a stretch of the sources is hiss or silence, and never plays. `loudest` is the highest level
/// in any of them.
float hissLevelUnder(float loudest);

/// A sentence for each source that has the target's own content.
std::vector<std::string> warnOfTargetAmongSources(const LoadedInputs& inputs);

} // namespace tessera::mosaic
