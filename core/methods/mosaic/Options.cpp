#include "core/methods/mosaic/Options.h"

#include "core/methods/CommonParameters.h"

namespace tessera::mosaic {

double alongBalance(const Settings& settings, double atSource, double atDefault, double atTarget) {
    const double balance = settings.number("balance");
    return balance < defaultBalance ? std::lerp(atSource, atDefault, balance / defaultBalance)
                                    : std::lerp(atDefault, atTarget, (balance - defaultBalance) / (1 - defaultBalance));
}

bool keepsLength(const Settings& settings) {
    return settings.choice<bool>("pitch-shift", {{"resample", false}, {"stretch", true}});
}

ScheduleOptions scheduleOptionsOf(const Settings& settings) {
    return {.firstIteration = settings.choice<Index>("schedule", {{"paper", 1}, {"toolbox", 0}}),
            .lastIteration = settings.count("iterations"),
            .settlingIterations = settings.count("settle"),
            .rulesEvery = settings.count("rules-every")};
}

Dynamics dynamicsOf(const Settings& settings) {
    return settings.choice<Dynamics>(
        "dynamics", {{"off", Dynamics::AsMixed}, {"frames", Dynamics::ByFrame}, {"attacks", Dynamics::WithAttacks}});
}

Options optionsOf(const Settings& settings, const std::vector<LoadedFile>& sources) {
    const FrameFormat format = frameFormatOf(settings, sources);
    const bool listed = settings.number("shortlist") < wholeShortlist;
    const Index allBins = format.windowSamples / 2 + 1;
    const double binHz = format.rateHz / static_cast<double>(format.windowSamples);
    return {.source = {.format = format,
                       .matchedBins =
                           listed ? std::min(allBins, static_cast<Index>(settings.number("match-below") / binHz) + 2)
                                  : allBins,
                       .rangeSemitones = static_cast<int>(settings.count("pitch-range")),
                       .keepsLength = keepsLength(settings)},
            .schedule = scheduleOptionsOf(settings),
            .rules = rulesOf(settings),
            .shortlistFrames = listed ? std::optional(settings.count("shortlist")) : std::nullopt,
            .pitchClassWeight = settings.number("pitch-classes"),
            .normalisesTemplates = settings.isOn("normalise"),
            .ranksByEnergy = settings.choice<bool>("rank-by", {{"activation", false}, {"energy", true}}),
            .phaseIterations = settings.count("griffin-lim"),
            .dynamics = dynamicsOf(settings),
            .seed = settings.count("seed")};
}

} // namespace tessera::mosaic
