#pragma once

#include "core/recipe/Recipe.h"
#include "core/view/Panel.h"

namespace tessera {

class Snapshot;

/// Cells that a rule looks at.
struct Outline {
    LegendEntry key;
    std::vector<Cell> cells;
};

/// A few neighbouring cells of a matrix.
struct Excerpt {
    Index rows = 0;
    /// Column by column.
    std::vector<float> cells;

    [[nodiscard]] bool empty() const { return cells.empty(); }
    [[nodiscard]] float operator()(Index row, Index column) const { return cells[column * rows + row]; }
};

/// Why a cell has its value, and what it stands for.
struct Inspection {
    std::string title;
    Cell cell;
    /// The part of the matrix around the cell, before and after the step on show. At the start there is no before.
    Range rows;
    Range columns;
    Excerpt before;
    Excerpt after;
    std::vector<Outline> outlines;
    /// The step's arithmetic for this cell, a line each.
    std::vector<std::string> working;
    /// What lights up, by panel.
    std::multimap<std::string, Mark> marks;
    /// Each takes the place of the view's panel that has its area.
    View panels;
    /// Renders what the cell belongs to, alone. It may be empty, and needs the run alive.
    std::function<Sound(const Snapshot&)> sound;
    std::string soundName;
    /// Whether the click was meant to play that sound, more than to look into it.
    bool soundsAtOnce = false;
    /// From a cell of the matrix to the pick that shows it, where the panel is not that matrix itself.
    Cell pickOffset;
    /// The panel of such a pick, where it is not the one that was clicked.
    std::string pickPanel;
    /// Which factor the cell is of, where the run lets the user change it. See Editable.
    std::optional<Factor> factor;
    /// Whether the first row is drawn at the top, as in a table, and not at the bottom, as in a spectrogram.
    bool rowsDescend = false;

    /// A change to the recipe that the user may want to make about it.
    struct Suggestion {
        std::string label;
        std::function<void(Recipe&)> apply;
    };
    std::vector<Suggestion> suggestions;

    /// For an inspection that was made on some columns of a matrix: counts its columns in the whole.
    void moveColumns(Index offset);
};

/// The panel of a pick from the inspector's own grid, which means that very cell where a plot may have merged several.
inline const std::string exactCells = "cells";

/// An inspection with the cell and its surroundings filled in. `before` may be null.
Inspection magnify(const Matrix* before, const Matrix& after, Cell cell);

} // namespace tessera
