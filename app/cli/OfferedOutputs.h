#pragma once

#include "core/run/Method.h"

namespace tessera::cli {

/// Whether an output's flag, or one that adjusts it, means anything for the method's results.
bool appliesTo(const std::string& flag, const Method& method);

/// Throws a UsageError for an output that the method's results cannot give. `paths` are by their flag.
void requireOffered(const std::map<std::string, std::filesystem::path>& paths, const Method& method);

} // namespace tessera::cli
