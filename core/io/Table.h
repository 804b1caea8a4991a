#pragma once

#include "core/base/Index.h"

#include <string>
#include <string_view>
#include <vector>

namespace tessera {

struct TableRow {
    /// Counted from 1.
    Index line;
    /// Without quotes, and with a point for a decimal mark.
    std::vector<std::string> fields;
};

/// The rows of a text as a person or any spreadsheet writes it, without the blank ones and the comments.
std::vector<TableRow> parseTable(std::string_view bytes);

} // namespace tessera
