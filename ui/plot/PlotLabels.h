#pragma once

#include "ui/plot/PlotStyle.h"
#include "ui/plot/Projection.h"

#include <QStringList>

class QPainter;

// The words that a panel sets at places within its plot.

namespace tessera::ui {

struct PlacedLabels {
    struct One {
        QString text;
        QFont font;
        QRectF box;
        Index colour = inkColour;
    };

    std::vector<One> labels;
    /// Those that would lie on an earlier one, which is the more important.
    QStringList leftOut;
};

/// In a bare panel, such as a table, they all shrink by up to a third before any is left out.
PlacedLabels placeLabels(const Panel& panel, const Projection& projection, const PlotStyle& style);

/// Over a map, each lies on a plate of paper.
void drawLabels(QPainter& painter, const Panel& panel, const Projection& projection, const PlotStyle& style);

} // namespace tessera::ui
