#pragma once

#include "app/cli/Call.h"

#include <iosfwd>

namespace tessera::cli {

/// Empty when it has printed the help or the version to `out`. Throws a UsageError.
std::optional<Call> parseArguments(std::vector<std::string> arguments, const Catalogue& catalogue, std::ostream& out);

} // namespace tessera::cli
