#pragma once

#include <string>
#include <vector>

namespace tessera {

/// In quotes, as RFC 4180 has them, if it holds anything that could be taken for a separator.
std::string quotedIfNeeded(const std::string& field);

/// One line of CSV. A field that a spreadsheet would take for a formula gets an apostrophe before it.
std::string csvLine(const std::vector<std::string>& fields);

} // namespace tessera
