#include "core/methods/decompose/Start.h"

#include "core/methods/decompose/Scoring.h"
#include "core/methods/decompose/Templates.h"

namespace tessera::decompose {
namespace {

Factors usualStart(const Plan& plan, const LoadedInputs& inputs, const Options& options, const Framing& framing,
                   const Spectrogram& target, Context& context) {
    const Index frames = target.magnitudes->n_cols;
    Matrix activations(plan.parts.size(), frames, arma::fill::ones);
    if (plan.followsScore()) {
        activations = scoredActivations(plan, options, framing, frames);
    } else if (options.startsFromRandomActivations) {
        activations = randomMatrix(plan.parts.size(), {0, frames}, options.seed, context);
    }
    const SharedMatrix templates = share(startingTemplates(plan, inputs.at("template"), options, framing, context));
    activations *= static_cast<float>(target.sum / std::max(sumOf(activations), 1.0));
    return {withUnitTemplates({templates, share(activations)}, {plan.lags}).templates, share(activations)};
}

/// A singular vector is one spectrum, so each lag starts with an equal share of it.
Factors singularStart(const Plan& plan, const Options& options, const Spectrogram& target, Context& context) {
    const Factors plain =
        factors::startOf(options.singularStart.value(), *target.magnitudes, plan.parts.size(), options.seed, context);
    const Matrix templates = arma::repelem(*plain.templates, 1, plan.lags) / static_cast<float>(plan.lags);
    return withUnitTemplates({share(templates), plain.activations}, {plan.lags});
}

} // namespace

Factors startingFactors(const Plan& plan, const LoadedInputs& inputs, const Options& options, const Framing& framing,
                        const Spectrogram& target, Context& context) {
    return factors::withStartFiles(options.singularStart ? singularStart(plan, options, target, context)
                                                         : usualStart(plan, inputs, options, framing, target, context),
                                   inputs);
}

std::string startSentence(const Plan& plan, const LoadedInputs& inputs, const Options& options) {
    const std::map<TemplateStart, std::string> kinds{
        {TemplateStart::Random, "as noise"},           {TemplateStart::Uniform, "flat"},
        {TemplateStart::Pitched, "as harmonic combs"}, {TemplateStart::Drums, "as decaying drum spectra"},
        {TemplateStart::Files, "as the given sounds"}, {TemplateStart::Frames, "as the given frames"}};
    std::string templates = kinds.at(plan.templates);
    if (std::ranges::any_of(plan.parts, &PlannedPart::isOnset)) {
        templates += ", each with a flat one for its onsets";
    }
    std::string activations = options.startsFromRandomActivations ? "as noise" : "flat";
    if (plan.followsScore()) {
        activations = "from the score, and a zero stays zero";
    } else if (options.singularStart) {
        templates = activations = factors::describeStart(*options.singularStart);
    }
    return join("The templates W say how each part sounds, and start ",
                factors::describeStartOf(Factor::Templates, inputs, templates),
                ". The activations H say when it plays, and start ",
                factors::describeStartOf(Factor::Activations, inputs, activations), ".");
}

Matrix nema(Matrix values, double lambda) {
    const auto kept = static_cast<float>(lambda);
    for (Index column = 1; column < values.n_cols; ++column) {
        values.col(column) =
            arma::max(values.col(column), kept * values.col(column - 1) + (1 - kept) * values.col(column));
    }
    return values;
}

} // namespace tessera::decompose
