#pragma once

#include "core/view/Panel.h"

namespace tessera {

/// A box around one cell of a map.
inline Mark markOf(const HeatMap& map, Cell cell) {
    const Interval row = map.rows.extentOf({cell.row, cell.row + 1});
    const Interval column = map.columns.extentOf({cell.column, cell.column + 1});
    return map.transposed ? Mark{row, column} : Mark{column, row};
}

} // namespace tessera
