#include "ui/handout/StepChoice.h"

#include <cmath>

namespace tessera::ui {
namespace {

/// The ends of iterations, in an order in which each lies in the widest gap that the earlier ones have left.
std::vector<Index> endsBySpread(const Steps& steps, Index most) {
    std::vector<Index> ends;
    for (Index position = 0; position < steps.size(); ++position) {
        if (endsIteration(steps, position)) {
            ends.push_back(position);
        }
    }
    // Gaps are measured between square roots, which crowds the choice towards the start.
    std::vector<double> gaps(ends.size(), INFINITY);
    std::vector<Index> ordered;
    while (ordered.size() < std::min<Index>(most, ends.size())) {
        const auto widest = static_cast<Index>(std::ranges::max_element(gaps) - gaps.begin());
        ordered.push_back(ends[widest]);
        for (Index end = 0; end < ends.size(); ++end) {
            gaps[end] = std::min(gaps[end], std::abs(std::sqrt(end) - std::sqrt(widest)));
        }
    }
    return ordered;
}

} // namespace

std::set<Index> choosePositions(const Steps& steps, Index own, std::set<Index> required, Index most) {
    std::set<Index> chosen = std::move(required);
    chosen.insert(own);
    const auto offer = [&chosen, most](Index position) {
        if (chosen.size() < most) {
            chosen.insert(position);
        }
    };
    const auto offerAll = [&offer](Range positions) {
        for (Index position = positions.begin; position < positions.end; ++position) {
            offer(position);
        }
    };
    offer(steps.size() - 1);
    offer(0);
    offerAll(iterationAround(steps, own));
    std::ranges::for_each(endsBySpread(steps, most), offer);
    offerAll({0, steps.size()});
    return chosen;
}

} // namespace tessera::ui
