#pragma once

#include "ui/plot/StyledView.h"

#include <QSizeF>

namespace tessera::ui {

/// How many cells of its map a panel shows across and up. Without a map these are units of its axes.
QSizeF cellsOnShow(const Panel& panel, const StyledView& styled);

/// The size of each plot, given the most that it can have. Panels with square cells shrink, and those of them that
/// link an axis get one size of cell. Another panel in their row or column follows a linked axis, unless that would
/// cost it much of its room. A plot that would be a sliver keeps `leastSide` pixels, and so gives up its squares.
std::vector<QSizeF> withSquareCells(const StyledView& styled, std::vector<QSizeF> sizes, double leastSide);

} // namespace tessera::ui
