#pragma once

#include "core/recipe/ScoreOptions.h"

#include <string_view>

// What the titles of a table's columns say.
namespace tessera::scores {

enum class TimeUnit { Seconds, Unnamed, Milliseconds, Samples, Musical };

struct Title {
    /// Empty when the title is unknown, or as vague as "label". Then the column's content decides.
    std::optional<ColumnRole> role;
    /// Whether another column with the same role has the better claim, as "onset" has against "time".
    bool isLoose = false;
    /// Musical stands for all units whose length the table does not tell, such as beats, ticks and frames.
    TimeUnit unit = TimeUnit::Unnamed;
};

/// A title counts only as a whole, apart from its unit. So "note_id" is no note.
Title understandTitle(std::string_view text);

/// Whether it is empty, or only names a unit, as in a row of units under a header.
bool isUnitAlone(std::string_view text);

/// Where spaces separate the titles, puts those of several words together again: "start time", "onset (s)".
std::vector<std::string> rejoinTitles(const std::vector<std::string>& words);

} // namespace tessera::scores
