#pragma once

#include "ui/plot/AxisLabels.h"

// The scale to the right of a heat map.

namespace tessera::ui {

/// False where the cells say their values themselves, or where their shades stand for no values.
bool needsColourBar(const Panel& panel, const PlotStyle& style);

/// Whether one bar can serve both maps.
bool haveSameColourBar(const HeatMap& a, const HeatMap& b);

QRectF colourBarBeside(const QRectF& plot, double em);

/// With the unit, where there is one, above the bar.
TickLabels colourBarLabelsOf(const HeatMap& map, const QRectF& plot, const Typesetter& type);

void drawColourBar(QPainter& painter, const HeatMap& map, const QRectF& plot, const PlotStyle& style);

} // namespace tessera::ui
