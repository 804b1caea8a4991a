#pragma once

#include "app/cli/Terminal.h"
#include "core/run/Catalogue.h"

// The commands that run no method.

namespace tessera::cli {

void printInfo(const std::filesystem::path& path, bool asJson, std::ostream& out, Terminal& terminal);
void printDevices(bool asJson, std::ostream& out);
/// Writes the built-in sounds and the example projects, and prints their paths.
void writeDemo(const std::filesystem::path& folder, const Catalogue& catalogue, std::ostream& out);

} // namespace tessera::cli
