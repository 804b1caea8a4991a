#include "core/methods/decompose/Options.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/methods/CommonParameters.h"

namespace tessera::decompose {

Settings resolvedFor(const LoadedFile& target, Settings settings) {
    settings.resolve("rate", target.recording->rateHz());
    // Frames keep about their duration, and a length that is a power of two stays one.
    const double rateHz = settings.number("rate");
    const double factor = std::exp2(std::round(std::log2(rateHz / std::clamp(rateHz, 22050.0, 48000.0))));
    const Interval windows = windowParameter().range;
    settings.resolve("window",
                     std::clamp(std::floor(factor * settings.number("usual-window")), windows.low, windows.high));
    settings.resolve("hop", std::clamp(std::floor(factor * settings.number("usual-hop")), 1.0,
                                       std::floor(settings.number("window") / 2)));
    checkOverlap(settings);
    for (const char* drum : Score::drumNames) {
        settings.resolve(join(drum, "-decay"), settings.number("decay"));
    }
    return settings;
}

void checkOverlap(const Settings& settings) {
    if (!settings.isAutomatic("hop") && !settings.isAutomatic("window") &&
        2 * settings.count("hop") > settings.count("window")) {
        throw UsageError(join("--hop of ", settings.number("hop"),
                              " samples is over half the --window, so the stems would not sum to the input. Give ",
                              settings.count("window") / 2, " or less."));
    }
}

Options optionsOf(const Settings& settings, const LoadedFile& target) {
    const auto [cost, beta] =
        settings.choice<std::pair<Cost, double>>("cost", {{"euclidean", {Cost::Euclidean, 2}},
                                                          {"kl", {Cost::KullbackLeibler, 1}},
                                                          {"is", {Cost::ItakuraSaito, 0}},
                                                          {"beta", {Cost::Beta, settings.number("beta")}}});
    Constraints rules = rulesOf(settings);
    rules.repetitionRows = settings.count("repetition-rows");
    rules.repetitionIsCross = settings.choice<bool>("rivals", {{"box", false}, {"cross", true}});
    rules.continuityIsEven = settings.choice<bool>("kernel", {{"odd", false}, {"even", true}});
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
            .decaysPerFrame = {settings.number("kick-decay"), settings.number("snare-decay"),
                               settings.number("hi-hat-decay"), settings.number("decay")},
            .scoreParts = settings.choice<ScoreKind>(
                "score-parts", {{"all", ScoreKind::Either}, {"drums", ScoreKind::Drums}, {"notes", ScoreKind::Notes}}),
            .fixed = settings.choice<FixedFactor>("fix", {{"none", FixedFactor::None},
                                                          {"templates", FixedFactor::Templates},
                                                          {"activations", FixedFactor::Activations}}),
            .rules = rules,
            .rulesEvery = settings.count("rules-every"),
            .ranksByEnergy = settings.choice<bool>("rank-by", {{"activation", false}, {"energy", true}}),
            .updatesActivationsFirst =
                settings.choice<bool>("update-first", {{"templates", false}, {"activations", true}}),
            .maskPower = settings.number("alpha"),
            .hasBinaryMasks = settings.choice<bool>("mask", {{"soft", false}, {"binary", true}}),
            .format = frameFormatOf(settings, {target}),
            .seed = settings.count("seed")};
}

} // namespace tessera::decompose
