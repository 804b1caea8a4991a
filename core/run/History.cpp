#include "core/run/History.h"

namespace tessera {

History::History(const Steps& steps, double budgetBytes) : steps_(&steps), budgetBytes_(budgetBytes) {}

State History::seek(Index position, Context& context) {
    Index next = nearestKnown(position);
    State state;
    if (states_.contains(next)) {
        state = states_.at(next++);
    } else if (next > 0 && states_.contains(next - 1)) {
        state = states_.at(next - 1);
    }
    const Index first = next;
    while (next <= position) {
        const Step& step = steps_->at(next);
        // A seek within one iteration reports no progress, since its caller is in a loop that reports its own.
        if (iterationAround(*steps_, first).end <= position) {
            context.report(step.stage.empty() ? "Iterating" : step.stage, next - first, position + 1 - first);
        }
        const Index iterationEnd = iterationAround(*steps_, next).end;
        const bool atOnce = step.applyWholeIteration && iterationEnd <= position + 1;
        state = (atOnce ? step.applyWholeIteration : step.apply)(state, context);
        next = atOnce ? iterationEnd : next + 1;
        remember(next - 1, state);
    }
    return state;
}

Index History::nearestKnown(Index position) const {
    while (position > 0 && !states_.contains(position) && !steps_->at(position).needsNoState) {
        --position;
    }
    return position;
}

void History::remember(Index position, State state) {
    if (states_.contains(position)) {
        return;
    }
    for (const Allocation& block : state.allocations()) {
        bytes_ += holders_[block.address]++ == 0 ? block.bytes : 0;
    }
    states_[position] = std::move(state);
    while (bytes_ > budgetBytes_ && states_.size() > 1) {
        forgetOne(position);
    }
}

double History::bytes() const {
    return bytes_;
}

/// Forgets the state that leaves the smallest gap for its distance from `current`.
/// States then lie close together near the user, and ever further apart away from there.
void History::forgetOne(Index current) {
    auto cheapest = states_.end();
    double leastLoss = std::numeric_limits<double>::infinity();
    double previous = 0;
    for (auto entry = states_.begin(); entry != states_.end(); ++entry) {
        const auto position = static_cast<double>(entry->first);
        const auto following = std::next(entry);
        const double gap = (following == states_.end() ? position : static_cast<double>(following->first)) - previous;
        const double loss = gap / std::abs(position - static_cast<double>(current));
        if (entry->first != current && loss < leastLoss) {
            leastLoss = loss;
            cheapest = entry;
        }
        previous = position;
    }
    for (const Allocation& block : cheapest->second.allocations()) {
        if (--holders_[block.address] == 0) {
            bytes_ -= block.bytes;
            holders_.erase(block.address);
        }
    }
    states_.erase(cheapest);
}

} // namespace tessera
