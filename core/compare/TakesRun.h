#pragma once

#include "core/compare/ComparedRun.h"

namespace tessera::compare {

/// A few takes with a row of panels each, above a table of what differs and their costs. Those that have a sound can be
/// heard in turn. `settings` are those of the project's recipe.
SharedRun takesRun(Settings settings, ComparedRuns takes, const std::string& measure);

} // namespace tessera::compare
