#pragma once

#include "core/run/Step.h"

#include <map>

namespace tessera {

/// The states of a run, as many as fit a budget. It replays the others from the nearest earlier one,
/// so a smaller budget is slower and never different.
class History {
public:
    /// `steps` must outlive it. The state that was asked for last is kept whatever the budget.
    History(const Steps& steps, double budgetBytes);

    State seek(Index position, Context& context);

    /// The latest position up to `position` that is known, or that needs no earlier one.
    [[nodiscard]] Index nearestKnown(Index position) const;

    /// Takes a state that is already known.
    void remember(Index position, State state);

    [[nodiscard]] double bytes() const;

private:
    void forgetOne(Index current);

    const Steps* steps_;
    double budgetBytes_;
    std::map<Index, State> states_;
    /// How many states hold each block of memory.
    std::map<const void*, Index> holders_;
    double bytes_ = 0;
};

} // namespace tessera
