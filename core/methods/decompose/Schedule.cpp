#include "core/methods/decompose/Schedule.h"

#include "core/methods/RuleSteps.h"
#include "core/methods/UpdateSteps.h"

namespace tessera::decompose {
namespace {

Caption startCaption(const Job& job) {
    const std::map<TemplateStart, std::string> templates{
        {TemplateStart::Random, "as noise"},           {TemplateStart::Uniform, "flat"},
        {TemplateStart::Pitched, "as harmonic combs"}, {TemplateStart::Drums, "as decaying drum spectra"},
        {TemplateStart::Files, "as the given sounds"}, {TemplateStart::Frames, "as the given frames"}};
    std::string activations = job.options.startsFromRandomActivations ? "as noise" : "flat";
    if (job.plan.followsScore()) {
        activations = "from the score, and a zero stays zero";
    }
    return {"Start", "Start", job.plan.lags > 1 ? R"(V ≈ U = \sum_{τ=0}^{T−1}W_{τ}H^{→τ})" : "V ≈ U = WH",
            "The templates W say how each part sounds, and start " + templates.at(job.plan.templates) +
                ". The activations H say when it plays, and start " + activations + ".",
            inkColour};
}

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
    if (options.fixed == FixedFactor::Activations || (std::max<Index>(iteration, 1) - 1) % options.rulesEvery != 0) {
        return {};
    }
    Constraints rules = options.rules;
    rules.rankWeights = job.rankWeights;
    rules.keep = static_cast<float>(1 - static_cast<double>(iteration) / static_cast<double>(options.iterations));
    return rules;
}

Steps schedule(const Job& job) {
    const Deconvolution& problem = job.problem;
    const bool learnsTemplates = job.options.fixed != FixedFactor::Templates;
    const bool learnsActivations = job.options.fixed != FixedFactor::Activations;
    // Without this the factors would dodge the weights by trading scale.
    const bool rescales = learnsActivations && problem.objective().sparsity + problem.objective().uncorrelatedness > 0;
    const Rule updateTemplates = ruleOn<Factors>([&problem, rescales](const Factors& state, Context& context) {
        const Factors next = problem.withTemplatesUpdated(state, context);
        return rescales ? withUnitTemplates(next, problem.shape()) : keptInRange(next);
    });
    const Rule updateActivations = ruleOn<Factors>(
        [&problem](const Factors& state, Context& context) { return problem.withActivationsUpdated(state, context); });

    Steps updates;
    if (learnsTemplates) {
        updates.push_back({.caption = templateUpdateCaption(problem), .apply = updateTemplates});
    }
    if (learnsActivations) {
        updates.push_back({.caption = activationUpdateCaption(problem), .apply = updateActivations});
    }
    if (job.options.updatesActivationsFirst) {
        std::ranges::reverse(updates);
    }

    Steps steps{{.caption = startCaption(job),
                 .apply = [&job](const State& /*nothing*/, Context& /*context*/) { return job.start; }}};
    for (Index iteration = 1; iteration <= job.options.iterations; ++iteration) {
        for (const RuleStep& rule : separateRules(rulesIn(job, iteration), job.parts(), " (1 − ℓ / L)")) {
            steps.push_back({.iteration = iteration, .caption = rule.caption, .apply = applying(rule.constraints)});
        }
        for (Step update : updates) {
            update.iteration = iteration;
            steps.push_back(std::move(update));
        }
    }
    return steps;
}

} // namespace tessera::decompose
