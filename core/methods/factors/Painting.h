#pragma once

#include "core/methods/factors/Course.h"
#include "core/run/Canvas.h"

namespace tessera::factors {

/// A canvas on which a gesture paints or erases the cells that `cellsUnder` finds for it.
Canvas canvasOn(Factor factor, FactorEditor editor, std::function<std::vector<CellBox>(const Gesture&)> cellsUnder);

/// For a panel whose heat map has the cells of `factor`. It gets a canvas, outlines of the cells that have been edited
/// by `position`, and the names of fixed and removed parts in its subject.
void makePaintable(Panel& panel, Factor factor, const Course& course, Index position);

} // namespace tessera::factors
