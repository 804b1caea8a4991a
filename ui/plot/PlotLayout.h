#pragma once

#include "ui/plot/Lettering.h"
#include "ui/plot/StyledView.h"

#include <QRect>

namespace tessera::ui {

struct PlacedPanel {
    /// With its margins.
    QRectF room;
    QRect plot;
    /// The size that the plot would have without square cells.
    QSizeF offered;
    /// Fractions of each axis's length.
    std::vector<double> xTicks;
    std::vector<double> yTicks;
    bool colourBar = false;
};

/// Where the plots of a picture lie, and all the text around them.
struct PlotLayout {
    std::vector<PlacedPanel> panels;
    /// None touches another, a plot or the picture's edge.
    std::vector<Text> texts;
    /// The words that found no such place.
    QStringList leftOut;
};

/// Titles and legends wrap, neighbours share the title of an axis, ticks thin out and names turn, as `size` demands.
PlotLayout layOut(const StyledView& styled, QSize size, Medium medium);

} // namespace tessera::ui
