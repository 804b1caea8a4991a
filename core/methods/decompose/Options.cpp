#include "core/methods/decompose/Options.h"

#include "core/methods/CommonParameters.h"

namespace tessera::decompose {

Options optionsOf(const Settings& settings, const LoadedFile& target) {
    const auto [cost, beta] =
        settings.choice<std::pair<Cost, double>>("cost", {{"euclidean", {Cost::Euclidean, 2}},
                                                          {"kl", {Cost::KullbackLeibler, 1}},
                                                          {"is", {Cost::ItakuraSaito, 0}},
                                                          {"beta", {Cost::Beta, settings.number("beta")}}});
    Constraints rules = rulesOf(settings);
    rules.repetitionRows = settings.count("repetition-rows");
    return {.components = settings.countUnlessAutomatic("components"),
            .templateFrames = settings.countUnlessAutomatic("template-frames"),
            .iterations = settings.count("iterations"),
            .cost = cost,
            .objective = {beta, settings.number("sparsity"), settings.number("uncorrelatedness")},
            .templateStart = settings.choice<TemplateStart>("start-templates", {{"random", TemplateStart::Random},
                                                                                {"uniform", TemplateStart::Uniform},
                                                                                {"pitched", TemplateStart::Pitched},
                                                                                {"drums", TemplateStart::Drums},
                                                                                {"files", TemplateStart::Files},
                                                                                {"frames", TemplateStart::Frames}}),
            .startsFromRandomActivations =
                settings.choice<bool>("start-activations", {{"random", true}, {"uniform", false}}),
            .lowestMidiPitch = settings.number("lowest-pitch"),
            .decayPerFrame = settings.number("decay"),
            .fixed = settings.choice<FixedFactor>("fix", {{"none", FixedFactor::None},
                                                          {"templates", FixedFactor::Templates},
                                                          {"activations", FixedFactor::Activations}}),
            .rules = rules,
            .rulesEvery = settings.count("rules-every"),
            .maskPower = settings.number("alpha"),
            .hasBinaryMasks = settings.choice<bool>("mask", {{"soft", false}, {"binary", true}}),
            .format = frameFormatOf(settings, {target}),
            .seed = settings.count("seed")};
}

} // namespace tessera::decompose
