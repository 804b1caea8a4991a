#pragma once

#include "core/view/Panel.h"
#include "ui/plot/PlotStyle.h"

#include <QRectF>

class QPainter;

// What stands around a panel's plotting area, besides its axes.

namespace tessera::ui {

int titleHeight(const PlotStyle& style);
int colourBarWidth(const PlotStyle& style);

/// The title and the subject above `area`, and as much of the legend as fits beside them and in `spareRight` pixels
/// more.
void drawTitle(QPainter& painter, const Panel& panel, const QRectF& area, double spareRight, const PlotStyle& style);

/// To the right of `area`.
void drawColourBar(QPainter& painter, const HeatMap& map, const QRectF& area, const PlotStyle& style);

} // namespace tessera::ui
