#pragma once

#include "core/base/Sound.h"
#include "core/run/Panel.h"

namespace tessera {

/// Cells that a rule looks at.
struct Outline {
    LegendEntry key;
    std::vector<Cell> cells;
};

/// Why a cell has its value, and what it stands for.
struct Inspection {
    std::string title;
    Cell cell;
    /// The part of the matrix around the cell, before and after the step on show. At the start there is no before.
    Range rows;
    Range columns;
    Matrix before;
    Matrix after;
    std::vector<Outline> outlines;
    /// The step's arithmetic for this cell, a line each.
    std::vector<std::string> working;
    /// What lights up, by panel.
    std::multimap<std::string, Mark> marks;
    /// What the cell belongs to, heard alone, and its name. May be null.
    SharedSound sound;
    std::string soundName;
};

/// An inspection with the cell and its surroundings filled in. `before` may be null.
Inspection magnify(const Matrix* before, const Matrix& after, Cell cell);

} // namespace tessera
