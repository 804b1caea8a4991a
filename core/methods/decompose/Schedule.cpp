#include "core/methods/decompose/Schedule.h"

#include "core/methods/RuleSteps.h"

namespace tessera::decompose {
namespace {

/// The continuity rule multiplies H by its length in every iteration, and W shrinks to make up for it. Long before
/// floats run out, this trades a power of two back, which changes no bit of the model.
Factors keptInRange(const Factors& factors) {
    constexpr float step = 0x1p20F;
    if (factors.templates->max() * step > 1 || factors.activations->max() < step) {
        return factors;
    }
    return {share<Matrix>(*factors.templates * step), share<Matrix>(*factors.activations / step)};
}

} // namespace

Constraints rulesIn(const Job& job, Index iteration) {
    const Options& options = job.options;
    if (options.schedule.fixed == Factor::Activations ||
        (std::max<Index>(iteration, 1) - 1) % options.rulesEvery != 0) {
        return {};
    }
    Constraints rules = options.rules;
    rules.rankWeights = job.rankWeights;
    rules.keep =
        static_cast<float>(1 - static_cast<double>(iteration) / static_cast<double>(options.schedule.iterations));
    return rules;
}

Steps ruleStepsIn(const Job& job, Index iteration) {
    Steps steps;
    for (const RuleStep& rule : separateRules(rulesIn(job, iteration), job.parts(), " (1 − ℓ / L)")) {
        steps.push_back({.caption = rule.caption, .apply = applying(rule.constraints)});
    }
    return steps;
}

Factors rescaled(const Job& job, const Factors& state) {
    const Options& options = job.options;
    // Without unit templates the factors would dodge the weights by trading scale.
    const bool isWeighted = options.objective.sparsity + options.objective.uncorrelatedness > 0;
    return isWeighted && options.schedule.fixed != Factor::Activations ? withUnitTemplates(state, job.shape())
                                                                       : keptInRange(state);
}

} // namespace tessera::decompose
