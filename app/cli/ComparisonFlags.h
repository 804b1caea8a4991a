#pragma once

#include "app/cli/Outputs.h"

// The flags that sweep a setting, compare takes or check somebody's matrices.
namespace tessera::cli {

/// Only a project has takes to compare, or a comparison to leave aside.
std::vector<OutputFlag> comparisonFlags(bool ofProject);
std::vector<Parameter> comparisonChoices();

/// Whether the flags begin a comparison, and do not just draw one that a project holds.
bool asksForComparison(const Call& call);

/// Whether an output is of the comparison, where there is one.
bool showsComparison(const std::string& outputFlag);

/// The project's comparison, as the flags replace or adjust it. Throws a UsageError.
Comparison comparisonOf(const Call& call, const Project& project, const Catalogue& catalogue);

} // namespace tessera::cli
