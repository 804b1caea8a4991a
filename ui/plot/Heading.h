#pragma once

#include "core/view/Panel.h"
#include "ui/plot/Lettering.h"

namespace tessera::ui {

/// What stands above a plot: the title, the subject and the legend.
struct Heading {
    std::vector<Text> texts;
    int lines = 0;
};

/// Sets it above `plot`, on as many lines as it takes. `reach` is how far it may go to the left and the right.
Heading headingOf(const Panel& panel, const QRectF& plot, Interval reach, const Typesetter& type);

/// What the heading asks for even where the plot is narrower.
double leastHeadingWidthOf(const Panel& panel, const Typesetter& type);

} // namespace tessera::ui
