#pragma once

#include "core/storage/formats/scores/ScoreTable.h"
#include "core/storage/formats/scores/Titles.h"

namespace tessera::scores {

/// What one column of a table holds. Each kind of content is that of most of its fields, so that a typing mistake
/// is reported with its line and does not change what the column is taken for.
struct Column {
    enum class Content { Nothing, Numbers, NoteNames, DrumNames, Text };

    Column(const ScoreTable& table, Index place);

    /// Whether the numbers lie where audible MIDI pitches or their frequencies do.
    [[nodiscard]] bool mayBePitches() const;
    /// Whether it only counts the rows.
    [[nodiscard]] bool countsRows() const;

    Title title;
    Content content = Content::Nothing;
    /// One for each row, and NaN where it has no number.
    std::vector<double> numbers;
    /// These three are of the numbers above zero, since zero often stands for a rest.
    double median = 0;
    double highest = 0;
    bool mostlyWhole = true;
    /// How many different fields it has, an empty one included.
    Index distinctFields = 0;
    /// What was typed after its numbers.
    Quantity::Unit unit = Quantity::Unit::None;
};

/// Zero when there are none.
double medianOf(std::vector<double> values);
/// The median time from one onset to the next that differs.
double usualGapBetween(std::vector<double> onsets);

} // namespace tessera::scores
