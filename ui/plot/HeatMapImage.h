#pragma once

#include "ui/plot/PlotStyle.h"
#include "ui/plot/Projection.h"

#include <QImage>

class QPainter;

namespace tessera::ui {

/// The visible part of `map`, in which every pixel shows the largest cell under it.
/// QCustomPlot's own colour map drops thin diagonals, and only stretches its image on a logarithmic axis.
QImage heatMapImage(const HeatMap& map, const Span& x, const Span& y, QSize pixels, const PlotStyle& style);

/// Writes each visible cell's value or word on it, in smaller type or with fewer digits where that makes it fit.
void drawCellValues(QPainter& painter, const HeatMap& map, const Projection& projection, const PlotStyle& style);

/// The size of the type in which those are written, or 0 where the cells are too small for any.
double cellTypePixels(const HeatMap& map, const Projection& projection, const PlotStyle& style);

/// The largest cell within `reachPixels` of `pixel`. Empty outside the matrix.
std::optional<Cell> cellNear(const HeatMap& map, const Projection& projection, QPointF pixel, double reachPixels);

/// From 0 at the bottom of the map's range to 1 at its reference.
double levelOf(const HeatMap& map, double value);

/// The colour of a cell with this value, which may be negative on a signed scale.
QColor colourAt(const HeatMap& map, double value, const PlotStyle& style);

/// Black or white, whichever can be read on `background`.
QColor readableOn(const QColor& background);

} // namespace tessera::ui
