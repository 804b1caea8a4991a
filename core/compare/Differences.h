#pragma once

#include "core/compare/ComparedRun.h"

namespace tessera::compare {

/// Something in which the runs of a comparison are not all alike.
struct Difference {
    /// As the window names it.
    std::string label;
    /// One for each run.
    std::vector<std::string> values;
};

/// Their methods, inputs, edits, settings and last iterations, as far as those differ and have an effect.
std::vector<Difference> differencesOf(const ComparedRuns& comparedRuns);

/// A choice by its label, and a number as it is typed.
std::string inWords(const Parameter& parameter, const Value& value);

} // namespace tessera::compare
