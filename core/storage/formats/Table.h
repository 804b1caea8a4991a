#pragma once

#include "core/base/Index.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tessera {

struct TableRow {
    /// Counted from 1.
    Index line = 0;
    /// Without quotes or spaces around them. The last is not empty.
    std::vector<std::string> fields;
    /// Whether the line begins with #, % or //, which its fields leave out.
    bool isComment = false;

    /// Empty past the last.
    [[nodiscard]] std::string_view field(Index column) const {
        return column < fields.size() ? fields[column] : std::string_view();
    }
};

/// The rows of a text as a person or any spreadsheet writes it, without the blank ones.
std::vector<TableRow> parseTable(std::string_view bytes);

/// A number with a point or a comma for its decimal mark, and perhaps with its thousands grouped.
/// A single point or comma is always the decimal mark.
std::optional<double> numberInField(std::string_view field);

} // namespace tessera
