#include "core/run/History.h"
#include "tests/support/Signals.h"

#include <rapidcheck/gtest.h>

namespace tessera::test {
namespace {

/// A start and then two steps an iteration. Each state is 400 bytes that hold its position.
Steps countingSteps(Index iterations, Index& applied) {
    const SharedMatrix templates = share(Matrix());
    const Rule count = ruleOn<Factors>([templates, &applied](const Factors& state, Context& /*context*/) {
        ++applied;
        return Factors{templates, share(state.activations ? Matrix(*state.activations + 1) : Matrix(100, 1))};
    });
    Steps steps{{.iteration = 1, .caption = {"Start"}, .apply = count}};
    for (Index iteration = 2; iteration <= iterations; ++iteration) {
        steps.push_back({.iteration = iteration, .caption = {"A"}, .apply = count});
        steps.push_back({.iteration = iteration, .caption = {"B"}, .apply = count});
    }
    return steps;
}

} // namespace

RC_GTEST_PROP(History, GivesEveryStateWithinItsBudget, (const std::vector<std::uint8_t>& positions)) {
    Index applied = 0;
    const Steps steps = countingSteps(30, applied);
    const double budgetBytes = *rc::gen::inRange(0, 8000);
    History history(steps, budgetBytes);
    Context context(1);
    for (const Index position : positions) {
        RC_ASSERT(history.seek(position % steps.size(), context).as<Factors>().activations->front() ==
                  static_cast<float>(position % steps.size()));
        RC_ASSERT(history.bytes() <= std::max(budgetBytes, 400.0));
    }
}

TEST(History, SteppingBackReplaysLittleWithAFewStates) {
    Index applied = 0;
    const Steps steps = countingSteps(50, applied);
    History history(steps, 12 * 400);
    Context context(1);
    for (Index position = steps.size(); position-- > 0;) {
        history.seek(position, context);
    }
    // From the start each time it would be 50 for each.
    EXPECT_LT(applied, 6 * steps.size());
}

TEST(Positions, SurviveAChangeOfTheSteps) {
    Index applied = 0;
    const Steps ten = countingSteps(10, applied);
    const Steps four = countingSteps(4, applied);
    EXPECT_EQ(positionOf(four, bookmarkAt(ten, 3)), 3);
    EXPECT_EQ(positionOf(four, bookmarkAt(ten, 15)), four.size() - 1);
    EXPECT_EQ(positionOf(ten, bookmarkAt(four, four.size() - 1)), ten.size() - 1);
    EXPECT_EQ(describePosition(ten, 3), "Iteration 3 of 10, A");
    EXPECT_EQ(nextIteration(ten, 3), 4);
    EXPECT_EQ(previousIteration(ten, 4), 2);
}

} // namespace tessera::test
