#pragma once

#include "core/methods/mosaic/Options.h"
#include "core/nmf/Activations.h"
#include "core/run/Session.h"

// What the inspector says about a cell of any mosaic.
namespace tessera::mosaic {

/// Eq. 7 for one row of the column `before`. With few enough bins, every term of its sum is written out.
std::vector<std::string> updateWorking(const Matrix& templates, std::span<const float> target, const Vector& before,
                                       Index row, float after);

/// A cell of H at one step.
struct InspectedCell {
    Cell cell;
    Activations after;
    /// Empty at the start.
    std::optional<Activations> before;
    /// All three, with their seams and weights.
    Constraints rules;
    /// Asked for when the step is an update.
    std::function<std::vector<std::string>()> updateWorking;
};

/// The cell among its neighbours, with the outlines of the rules and the arithmetic of the step.
Inspection inspectCell(const Snapshot& snapshot, const ScheduleOptions& options, const InspectedCell& inspected);

/// A diagonal of H, as sound.
struct HeardDiagonal {
    Index frames = 0;
    /// On the axes of the panels.
    Interval targetSeconds;
    Interval sourceAxisSeconds;
    std::string fileName;
    SoundPlace place;
    /// In the whole file.
    Interval fileSeconds;
    int semitones = 0;
};

/// Lights up the diagonal in all four panels (the paper's Figure 5), names it, and offers to ban or favour it.
void pointAtDiagonal(Inspection& inspection, const HeardDiagonal& diagonal);

} // namespace tessera::mosaic
