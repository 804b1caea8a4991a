#pragma once

#include "core/view/Panel.h"
#include "ui/plot/PlotStyle.h"

#include <QMargins>

namespace tessera::ui {

/// The room around a panel's plotting area, and what it holds.
struct Frame {
    QMargins margins;
    bool labelsX = true;
    bool labelsY = true;
    bool colourBar = false;
    int tickLabelWidth = 0;
};

/// One for each panel. Panels in a row or a column line up, and leave out the labels that a neighbour has.
std::vector<Frame> framesFor(const View& view, const PlotStyle& style);

} // namespace tessera::ui
