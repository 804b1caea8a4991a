#pragma once

#include "core/base/Once.h"
#include "core/methods/mosaic/grains/RoughSearch.h"

// The mosaic of grains in a causal form. Each frame of the input is solved as it arrives, and the rules look back only.
namespace tessera::mosaic::live {

using grains::CodedSpectrum;
using grains::Problem;
using grains::Row;

/// A diagonal is compared with no more of the past than this, however long the continuity.
constexpr Index mostFramesBack = 8;

/// What is worked out from all sources at once. Runs share it, so that moving a control does not repeat the work.
struct Survey {
    grains::RoughSearch::Segments segments;
    Once<Panel> picture;

    Survey(const Problem& problem, Context& context) : segments(problem, context) {}
};

/// What a live mosaic is computed from. It never changes, and its processors share it with their run.
struct Job {
    /// With a value in place of each automatic one.
    Settings settings;
    /// Where they depart from what was asked.
    std::vector<std::string> remarks;
    /// Its rules hold only the polyphony, since the other two take another form here.
    Problem problem;
    std::shared_ptr<const Survey> survey;
    Index repetitionFrames = 0;
    Index continuityFrames = 0;
    /// What is done within each frame, in order. These steps have captions and no rules.
    Steps outline;
};

/// The frames and bands of Studio, so that one analysis of a library serves both.
BandLayout layoutOf(const Settings& settings);

/// The rate in `given` is a number.
Job jobOf(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context);

} // namespace tessera::mosaic::live
