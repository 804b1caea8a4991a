#pragma once

#include "core/run/Step.h"

// The positions of a run that a figure sets side by side.
namespace tessera {

/// One word of a strip's list, such as "5", "5R" or "5:rules".
struct StripEntry {
    /// Unless it is given, the iteration on show.
    std::optional<double> iteration;
    /// A step's symbol, "rules", or nothing for the end of the iteration.
    std::string step;

    bool operator==(const StripEntry&) const = default;
};

struct NamedPosition {
    std::string name;
    Index position = 0;
};

/// Reads "1, 5, 20" or "4, 5R, 5P, 5C". Throws a UsageError about --strip.
std::vector<StripEntry> parseStrip(const std::string& list);

/// "rules" stands for the state before the iteration and after each of its rules, as in Figure 3 of Let it Bee. In an
/// iteration without rules, every step counts. Throws a UsageError about --strip for what the run does not have.
std::vector<NamedPosition> positionsOf(const std::vector<StripEntry>& strip, const Steps& steps, Index onShow);

} // namespace tessera
