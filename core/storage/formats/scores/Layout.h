#pragma once

#include "core/storage/formats/scores/Column.h"

namespace tessera::scores {

/// Which column of a table is what.
struct Layout {
    /// One for each column.
    std::vector<ColumnRole> roles;
    /// Whether the table could also be meant in another, less likely way.
    bool isGuess = false;

    [[nodiscard]] std::optional<Index> placeOf(ColumnRole role) const;
};

/// As the options say, or else by the titles, and by the content where those say nothing.
/// Throws an UnclearTable when no reading is much more likely than the others.
Layout layoutOf(const std::vector<Column>& columns, const ScoreOptions& options);

/// Throws an UnclearTable that asks for the unit of the times.
[[noreturn]] void refuseTimes(const std::string& cause);

} // namespace tessera::scores
