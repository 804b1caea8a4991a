#pragma once

#include "ui/plot/PlotStyle.h"
#include "ui/plot/Projection.h"

class QPainter;

// Curves and marks. They clip themselves, since Qt writes no clip paths into SVG.

namespace tessera::ui {

void drawCurve(QPainter& painter, const Curve& curve, const Projection& projection, const PlotStyle& style);
void drawMark(QPainter& painter, const Mark& mark, const Projection& projection, const PlotStyle& style);

void drawBorders(QPainter& painter, const std::vector<double>& borders, const Projection& projection,
                 const PlotStyle& style);

/// Each colour has its own shape, so that dots can be told apart without it.
void drawDot(QPainter& painter, QPointF centre, double radius, Index colour, const PlotStyle& style);

} // namespace tessera::ui
