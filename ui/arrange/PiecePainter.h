#pragma once

#include "core/piece/Overview.h"
#include "ui/arrange/Lanes.h"
#include "ui/arrange/PieceLayout.h"
#include "ui/plot/PlotStyle.h"

class QPainter;
class QPalette;

namespace tessera::ui {

/// All that the timeline shows, but for its playhead.
struct PiecePicture {
    /// With what is being dragged where it is now.
    Piece piece;
    double seconds = 0;
    const Lanes* lanes = nullptr;
    /// Null until it is known.
    const Overview* overview = nullptr;
    /// The setting that the curve draws, and its value where there is no curve.
    const Parameter* drawn = nullptr;
    double levelValue = 0;

    Index selectedSection = 0;
    SharedGrain selectedGrain;
    double draggedSeconds = 0;
    std::optional<Interval> selectedSeconds;
};

void paintPiece(QPainter& painter, const PiecePicture& picture, const PieceLayout& layout, const PlotStyle& style,
                const QPalette& palette);

/// A sound has the same colour on the timeline and in the library.
QColor colourOfSound(const PlotStyle& style, Index number);

} // namespace tessera::ui
