#include "core/methods/mosaic/Schedule.h"

#include "core/base/Text.h"
#include "core/methods/RuleSteps.h"

namespace tessera::mosaic {
namespace {

Caption updateCaption(const std::string& input) {
    return {"H",
            "Update",
            join("H_{km} ← ", input, R"(_{km}\frac{∑_{n} W_{nk} V_{nm} / (W)", input, R"()_{nm}}{∑_{n} W_{nk}})"),
            "Each cell grows where its source frame would fill what the mosaic lacks of the target, and shrinks where "
            "the mosaic has too much.",
            0,
            Operation::ActivationUpdate};
}

} // namespace

Index lastWithRules(const ScheduleOptions& options) {
    const Index all = options.lastIteration;
    return all - std::min(options.settlingIterations, 2 * all / 3);
}

Constraints rulesBefore(Index iteration, const ScheduleOptions& options, Constraints all) {
    const Index first = options.firstIteration;
    if (iteration == first || iteration > lastWithRules(options) || (iteration - first - 1) % options.rulesEvery != 0) {
        return {};
    }
    // The paper's 1 - (ℓ + 1) / L and the toolbox's 1 - (k + 1) / L both count the iteration that comes next.
    all.keep = static_cast<float>(1 - static_cast<double>(iteration) / static_cast<double>(lastWithRules(options)));
    return all;
}

Steps schedule(const ScheduleOptions& options, const Arithmetic& arithmetic) {
    const std::string keepFormula = lastWithRules(options) == options.lastIteration
                                        ? " (1 − (ℓ+1) / L)"
                                        : join(" (1 − (ℓ+1) / ", lastWithRules(options), ")");

    Steps steps{{.iteration = options.firstIteration, .caption = arithmetic.startCaption, .apply = arithmetic.start}};
    for (Index iteration = options.firstIteration + 1; iteration <= options.lastIteration; ++iteration) {
        const Index first = steps.size();
        const Constraints rules = rulesBefore(iteration, options, arithmetic.rules);
        for (const RuleStep& rule : separateRules(rules, arithmetic.rows, keepFormula)) {
            steps.push_back(
                {.iteration = iteration, .caption = rule.caption, .apply = arithmetic.constraining(rule.constraints)});
        }
        steps.push_back({.iteration = iteration,
                         .caption = updateCaption(steps.size() == first ? "H" : steps.back().caption.symbol),
                         .apply = arithmetic.updatingAfter({})});
        steps[first].applyWholeIteration = arithmetic.updatingAfter(rules);
    }
    return steps;
}

void appendStep(Steps& steps, Caption caption, Rule apply) {
    // A shortcut through the iteration would pass over the new step.
    for (Index position = iterationAround(steps, steps.size() - 1).begin; position < steps.size(); ++position) {
        steps[position].applyWholeIteration = nullptr;
    }
    steps.push_back({.iteration = steps.back().iteration, .caption = std::move(caption), .apply = std::move(apply)});
}

} // namespace tessera::mosaic
