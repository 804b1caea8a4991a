#include "core/methods/decompose/Options.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/methods/CommonParameters.h"
#include "core/methods/factors/Parameters.h"

namespace tessera::decompose {
namespace {

void followStartFiles(Options& options, const LoadedInputs& inputs) {
    if (factors::startFileOf(inputs, Factor::Templates) != nullptr && inputs.at("template").empty()) {
        // It stands in for the sounds that these two would ask for.
        if (options.templateStart == TemplateStart::Files || options.templateStart == TemplateStart::Frames) {
            options.templateStart = TemplateStart::Random;
        }
        options.templateFrames = options.templateFrames.value_or(1);
    }
    if (inputs.at("template").empty() && inputs.at("score").empty()) {
        const std::optional<Index> parts = factors::partsInStartFiles(inputs, options.templateFrames.value_or(1));
        options.components = parts ? parts : options.components;
    }
}

} // namespace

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

Options optionsOf(const Settings& settings, const LoadedInputs& inputs) {
    Constraints rules = rulesOf(settings);
    rules.repetitionRows = settings.count("repetition-rows");
    rules.repetitionIsCross = settings.choice<bool>("rivals", {{"box", false}, {"cross", true}});
    rules.continuityIsEven = settings.choice<bool>("kernel", {{"odd", false}, {"even", true}});
    Options options{
        .components = settings.countUnlessAutomatic("components"),
        .templateFrames = settings.countUnlessAutomatic("template-frames"),
        .schedule = factors::scheduleOf(settings),
        .objective = {factors::betaOf(settings), settings.number("sparsity"), settings.number("uncorrelatedness")},
        .singularStart =
            settings.word("start") == usualStartKey ? std::nullopt : std::optional(factors::startKindOf(settings)),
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
        .hasOnsetTemplates = settings.isOn("onset-templates"),
        .stemsGoByGroup = settings.choice<bool>("stems-by", {{"pitch", false}, {"group", true}}),
        .gateToleranceSeconds = settings.number("gate-tolerance"),
        .gateReleaseSeconds = settings.number("gate-release"),
        .rules = rules,
        .rulesEvery = settings.count("rules-every"),
        .ranksByEnergy = settings.choice<bool>("rank-by", {{"activation", false}, {"energy", true}}),
        .maskPower = settings.number("alpha"),
        .hasBinaryMasks = settings.choice<bool>("mask", {{"soft", false}, {"binary", true}}),
        .format = frameFormatOf(settings, inputs.at("target")),
        .seed = settings.count("seed")};
    followStartFiles(options, inputs);
    return options;
}

} // namespace tessera::decompose
