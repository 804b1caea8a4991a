#pragma once

#include "core/nmf/Diagonals.h"
#include "core/nmf/Divergence.h"
#include "core/recipe/Parameter.h"
#include "core/run/Session.h"

// The view that every mosaic has. Its layout is the equation: a diagonal in H lines up with its stretch of the source
// on the left, and with its place in the mosaic and the target below.
namespace tessera::mosaic {

constexpr double activationRangeDb = 40;

std::vector<Parameter> viewOptions();

/// All that the cost and the corner draw.
Measures measuresOf(const Fit& fit, const Sparsity& sparsity);

enum class MosaicShown { Model, Heard, Coverage };

struct ViewChoices {
    /// Whether the activations show what the last step did to them.
    bool change = false;
    MosaicShown mosaic = MosaicShown::Model;
    /// Whether the level over time takes the place of the mosaic's spectrogram.
    bool level = false;
    bool spectrum = false;

    ViewChoices(const Settings& options, const Snapshot& snapshot);
};

/// Each has its axes, its map and its subject. One that has no title gets the usual one.
struct FourPanels {
    Panel source;
    Panel activations;
    Panel mosaic;
    Panel target;
};

using CornerPanel = Panel (*)(const Snapshot&, Area);

/// The length of the diagonals and the polyphony, by iteration.
Panel sparsityPanel(const Snapshot& snapshot, Area area);

/// Names and places the four, and adds the cost and the corner.
View laidOut(FourPanels panels, const Snapshot& snapshot, const ViewChoices& choices,
             CornerPanel cornerPanel = sparsityPanel);

/// How the last step changed the values of H, as a coloured matrix. `earlier` are those before it.
Matrix changeOfValues(const Matrix& earlier, const Matrix& now, const Snapshot& snapshot);

/// The target's amplitudes, each in a colour that says whether the mosaic plays it, only the source has it, or neither.
/// `offered` has the most that any frame of the source can give of each cell, where that frame has unit length. A
/// single column holds for all frames.
Matrix coverageOf(const Matrix& target, const Matrix& played, const Matrix& offered, Context& context);

} // namespace tessera::mosaic
