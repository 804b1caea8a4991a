#pragma once

#include "ui/plot/Projection.h"

#include <QString>
#include <map>

namespace tessera::ui {

/// What lies under the mouse, in words and as marks by the ids of panels.
struct ReadOut {
    QString text;
    std::multimap<std::string, Mark> marks;
};

/// Empty outside the plotting area of the panel. For a cell of a product it marks the row and the column that make it,
/// and writes out their sum.
ReadOut readOutAt(const View& view, Index panel, const Projection& projection, QPointF pixel);

} // namespace tessera::ui
