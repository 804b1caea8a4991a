#pragma once

#include "core/methods/mosaic/Options.h"
#include "core/run/Step.h"

namespace tessera::mosaic {

/// Let it Bee's steps on one type of state.
struct Arithmetic {
    Caption startCaption;
    Rule start;
    /// The rules as the user set them, and how many cells a column has for polyphony to restrict.
    Constraints rules;
    Index rows = 0;
    std::function<Rule(const Constraints&)> constraining;
    /// Some rules, and then Eq. 7.
    std::function<Rule(const Constraints&)> updatingAfter;
};

/// The last iteration that has rules. Settling never takes more than two thirds of a run.
Index lastWithRules(const ScheduleOptions& options);

/// Those of `all` that apply in the update that leads to `iteration`, with their factor. They may all be off.
Constraints rulesBefore(Index iteration, const ScheduleOptions& options, Constraints all);

/// The whole run.
Steps schedule(const ScheduleOptions& options, const Arithmetic& arithmetic);

/// Adds a step to the last iteration, after its update.
void appendStep(Steps& steps, Caption caption, Rule apply);

} // namespace tessera::mosaic
