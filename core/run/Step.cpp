#include "core/run/Step.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

namespace tessera {
namespace {

bool inSameIteration(const Step& a, const Step& b) {
    return a.iteration == b.iteration && a.stage == b.stage;
}

} // namespace

Bookmark bookmarkAt(const Steps& steps, Index position) {
    if (position + 1 == steps.size()) {
        return {};
    }
    const Step& step = steps.at(position);
    return {step.stage, step.iteration, step.caption.symbol};
}

Index positionOf(const Steps& steps, const Bookmark& bookmark) {
    if (bookmark == startBookmark) {
        return 0;
    }
    std::optional<Index> nearest;
    for (Index position = 0; position < steps.size() && bookmark != Bookmark(); ++position) {
        const Step& step = steps[position];
        if (step.stage == bookmark.stage && (step.iteration <= bookmark.iteration || !nearest)) {
            nearest = position;
            if (step.iteration == bookmark.iteration && step.caption.symbol == bookmark.symbol) {
                break;
            }
        }
    }
    return nearest.value_or(steps.size() - 1);
}

Range iterationAround(const Steps& steps, Index position) {
    Range range{position, position + 1};
    while (range.begin > 0 && inSameIteration(steps[range.begin - 1], steps[position])) {
        --range.begin;
    }
    while (range.end < steps.size() && inSameIteration(steps[range.end], steps[position])) {
        ++range.end;
    }
    return range;
}

bool endsIteration(const Steps& steps, Index position) {
    return iterationAround(steps, position).end == position + 1;
}

Index nextIteration(const Steps& steps, Index position) {
    return iterationAround(steps, std::min<Index>(position + 1, steps.size() - 1)).end - 1;
}

Index previousIteration(const Steps& steps, Index position) {
    return std::max<Index>(iterationAround(steps, position).begin, 1) - 1;
}

Index lastIterationOfStage(const Steps& steps, Index position) {
    while (position + 1 < steps.size() && steps[position + 1].stage == steps[position].stage) {
        ++position;
    }
    return steps[position].iteration;
}

Index requireIteration(const Steps& steps, double iteration, const std::string& flag) {
    const Step& last = steps.back();
    for (Index position = steps.size(); position-- > 0 && steps[position].stage == last.stage;) {
        if (static_cast<double>(steps[position].iteration) == iteration) {
            return position;
        }
    }
    const Index first = std::ranges::find(steps, last.stage, &Step::stage)->iteration;
    throw UsageError(
        join(flag, " cannot be ", iteration, ". Give an iteration from ", first, " to ", last.iteration, "."));
}

std::string describePosition(const Steps& steps, Index position) {
    const Step& step = steps.at(position);
    return join(step.stage.empty() ? "Iteration " : step.stage + ", iteration ", step.iteration, " of ",
                lastIterationOfStage(steps, position),
                endsIteration(steps, position) ? "" : ", " + step.caption.symbol);
}

} // namespace tessera
