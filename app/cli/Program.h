#pragma once

#include "core/run/Catalogue.h"

#include <iosfwd>

namespace tessera::cli {

/// Does what the arguments say. Returns 0 for success, 2 for a wrong flag or value, and 1 for any other failure.
int runProgram(const std::vector<std::string>& arguments, const Catalogue& catalogue, std::ostream& out,
               std::ostream& errors);

} // namespace tessera::cli
