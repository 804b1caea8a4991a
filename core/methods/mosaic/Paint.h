#pragma once

#include "core/methods/mosaic/Options.h"
#include "core/methods/mosaic/SourceCanvas.h"
#include "core/run/Session.h"

// What painting on H means to every mosaic of diagonals. Each has its own arithmetic for the strokes.
namespace tessera::mosaic {

inline const std::string paintSymbol = "S";

struct SourceStroke {
    /// Which of the sources.
    Index source = 0;
    PaintStroke stroke;
};

using SourceStrokes = std::vector<SourceStroke>;

/// `edits` has one for each source.
SourceStrokes strokesIn(const std::vector<Edit>& edits);

/// `steps` with one more at the start of each iteration that strokes were made before.
Steps withPaintSteps(Steps steps, const SourceStrokes& strokes, const std::function<Rule(SourceStrokes)>& painting);

/// The value that the brush gives a cell in each column of `values`, so that it leads its frame.
Vector brushValuesFor(const Matrix& values);

/// Gives the panel of H its canvas, and outlines the strokes that have been made by the snapshot's step.
/// `sounds` are the places of the sources.
void makePaintable(Panel& panel, SourceCanvas canvas, const std::vector<SoundPlace>& sounds,
                   const SourceStrokes& strokes, const ScheduleOptions& options, const Snapshot& snapshot);

/// What the paint step did to one cell.
std::string paintWorking(float before, float after);

} // namespace tessera::mosaic
