#pragma once

#include "core/storage/formats/Table.h"

namespace tessera::scores {

/// The part of a text that holds the notes.
struct ScoreTable {
    /// One for each column, and empty where the table has none.
    std::vector<std::string> titles;
    std::vector<TableRow> rows;
    /// The lines that might have been meant as notes and are none. Titles and comments are not among them.
    std::vector<Index> skippedLines;

    [[nodiscard]] Index columns() const { return titles.size(); }
};

/// Finds the header and the rows among titles, comments and blank lines. Throws an Error when there are no rows.
ScoreTable findScoreTable(std::string_view bytes);

/// A field's number, and the unit that was typed after it. A time such as 1:02.5 is in seconds.
struct Quantity {
    enum class Unit { None, Seconds, Hertz };

    double value = 0;
    Unit unit = Unit::None;
};
std::optional<Quantity> quantityIn(std::string_view field);

} // namespace tessera::scores
