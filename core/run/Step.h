#pragma once

#include "core/base/Context.h"
#include "core/base/State.h"

#include <optional>
#include <string>

namespace tessera {

/// The steps whose arithmetic the inspector can write out.
enum class Operation { Other, Repetition, Polyphony, Continuity, TemplateUpdate, ActivationUpdate };

/// What a step does, for the timeline and the caption.
struct Caption {
    /// A letter or two, different for each step of an iteration.
    std::string symbol;
    std::string title;
    /// In the subset of TeX that ui/controls/Equation.h sets.
    std::string equation;
    std::string sentence;
    /// The rule's colour on the timeline, the cost curve and the inspector's outlines.
    Index colour = 0;
    Operation operation = Operation::Other;
};

using Rule = std::function<State(const State&, Context&)>;

/// A rule from a function on a method's own type of state.
template <typename Value, typename Function>
Rule ruleOn(Function function) {
    return [function = std::move(function)](const State& state, Context& context) {
        return State(function(state.as<Value>(), context));
    };
}

/// Step n turns position n - 1 into position n. Step 0 makes the start out of nothing.
struct Step {
    /// Empty for a method of one stage.
    std::string stage;
    /// The iteration that this step works towards.
    Index iteration = 0;
    Caption caption;
    Rule apply;
    /// Does this step and the rest of its iteration in one pass, with the same bits. Optional.
    Rule applyWholeIteration;
    /// Given an empty state it finds what it needs by itself, so a replay can start here.
    bool needsNoState = false;
};

using Steps = std::vector<Step>;

/// A position in terms that still mean something after the settings have changed.
struct Bookmark {
    std::string stage;
    /// 0 with an empty symbol is the end of the run, however long it is.
    Index iteration = 0;
    std::string symbol;

    bool operator==(const Bookmark&) const = default;
};

/// The start of any run.
inline const Bookmark startBookmark{"", 0, "Start"};

Bookmark bookmarkAt(const Steps& steps, Index position);

/// The nearest position that the steps have.
Index positionOf(const Steps& steps, const Bookmark& bookmark);

/// The positions of the iteration that `position` belongs to.
Range iterationAround(const Steps& steps, Index position);

bool endsIteration(const Steps& steps, Index position);

/// The end of the next or previous iteration, as far as there is one.
Index nextIteration(const Steps& steps, Index position);
Index previousIteration(const Steps& steps, Index position);

/// The number of the last iteration in the stage that `position` belongs to.
Index lastIterationOfStage(const Steps& steps, Index position);

/// Where the last stage has finished `iteration`. Throws a UsageError about `flag` when it has no such iteration.
Index requireIteration(const Steps& steps, double iteration, const std::string& flag);

/// "Iteration 6 of 20", with the stage before it and the rule after it where they matter.
std::string describePosition(const Steps& steps, Index position);

} // namespace tessera
