#pragma once

#include "core/dsp/Cqt.h"
#include "core/nmf/Constraints.h"
#include "core/run/LoadedFile.h"

namespace tessera::retile {

/// All the settings that the tiles depend on.
struct Learning {
    CqtGrid grid;
    Index tilesPerSource = 0;
    Index tileFrames = 0;
    /// How many transpositions a tile may have in the source. With one it is NMFD.
    Index shifts = 1;
    Index iterations = 0;
    std::uint64_t seed = 0;

    auto operator<=>(const Learning&) const = default;
};

/// The settings of a retiling. Retile.cpp says what each means.
struct Options {
    Learning learning;
    double mergeAboveCosine = 1;
    /// How many transpositions a tile may have in the mosaic.
    Index shifts = 1;
    Constraints rules;
    Index iterations = 0;
    Index phaseIterations = 0;
    Index channels = 1;
    bool pans = false;
};

/// The rate in `settings` is a number. Throws a UsageError when the bins leave no room for the transpositions.
Options optionsOf(const Settings& settings, const std::vector<LoadedFile>& sources);

} // namespace tessera::retile
