#pragma once

#include "core/nmf/Constraints.h"
#include "core/run/Inspection.h"
#include "core/run/Step.h"

// Let it Bee's three rules as steps that explain themselves. Other methods borrow them.
namespace tessera {

/// One of the rules, to be applied alone.
struct RuleStep {
    Caption caption;
    Constraints constraints;
};

/// The rules that `all` turns on, in their order. `rows` is the height of H, since a larger p restricts nothing.
std::vector<RuleStep> separateRules(const Constraints& all, Index rows, const std::string& keepFormula,
                                    const std::string& firstInput = "H");

Rule applying(Constraints constraints);

/// Outlines the horizontal neighbourhood, the column's top p and the diagonal kernel, as in the paper's Figure 3.
void outlineRules(Inspection& inspection, const Matrix& activations, const Constraints& all);

/// The arithmetic for the inspected cell, if `step` is one of the rules. `before` is what the rule was given.
void explainRule(Inspection& inspection, const Caption& step, const Matrix& before, const Constraints& all);

} // namespace tessera
