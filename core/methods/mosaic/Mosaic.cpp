#include "core/methods/mosaic/Mosaic.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/mosaic/Advice.h"
#include "core/methods/mosaic/ArrangedRun.h"
#include "core/methods/mosaic/FramesRun.h"
#include "core/methods/mosaic/KeptRun.h"
#include "core/methods/mosaic/Layout.h"
#include "core/methods/mosaic/Parameters.h"
#include "core/methods/mosaic/grains/GrainsRun.h"
#include "core/methods/mosaic/hits/Hits.h"
#include "core/methods/mosaic/live/LiveRun.h"

namespace tessera {
namespace {

using mosaic::Played;

Settings withRate(Settings settings, const LoadedInputs& inputs) {
    settings.resolve("rate", std::clamp(inputs.at("target").front().recording->rateHz(), 1000, 192000));
    return settings;
}

/// Only frames need whole sounds, and so only they have anything to refuse before decoding.
Demand estimateMosaic(const LoadedInputs& inputs, const Settings& given, Cache& cache) {
    return mosaic::playedWith(given) == Played::Frames ? mosaic::estimateFrames(inputs, withRate(given, inputs), cache)
                                                       : Demand();
}

SharedRun prepareMosaic(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    Settings settings = withRate(given, inputs);
    switch (mosaic::playedWith(settings)) {
    case Played::Grains:
        return mosaic::grains::prepare(inputs, settings, cache, context);
    case Played::Hits:
        return mosaic::prepareHits(inputs, settings, cache, context);
    case Played::Live:
        return mosaic::live::prepare(inputs, settings, cache, context);
    case Played::Frames:
        break;
    }
    settings.values["play"] = "frames";
    return mosaic::prepareFrames(inputs, settings, cache, context);
}

std::optional<Analysis> analysisOfMosaic(const std::string& /*role*/, const Settings& settings) {
    switch (mosaic::playedWith(settings)) {
    case Played::Grains:
        return mosaic::grains::analysisFor(settings);
    case Played::Hits:
        return mosaic::hitsAnalysis();
    case Played::Live:
        return mosaic::live::analysisFor(settings);
    case Played::Frames:
        break;
    }
    return std::nullopt;
}

Settings studioSettings() {
    Settings studio{{{"play", "grains"},
                     {"channels", "recorded"},
                     {"griffin-lim", 0.0},
                     {"dynamics", "attacks"},
                     {"pitch-classes", 0.0},
                     {"match-below", 20000.0}}};
    for (const char* key : {"rate", "window", "hop", "pitch-range", "repetition", "polyphony", "continuity",
                            "iterations", "settle", "shortlist"}) {
        studio.values[key] = automaticValue;
    }
    return studio;
}

/// In format 1 the studio played frames, and matched pitch classes and the bins under 4 kHz.
Settings formatOneSettingsOf(const std::string& /*preset*/) {
    return {{{"play", "frames"}, {"pitch-classes", 1.25}, {"match-below", 4000.0}}};
}

Arranging arrangingOfMosaics() {
    const auto suits = [](const Settings& settings) {
        return mosaic::playedWith(settings) == Played::Grains || mosaic::playedWith(settings) == Played::Hits;
    };
    return {.suits = suits,
            .preset = "studio",
            .curveKey = "balance",
            .sharedKeys = {"rate", "channels"},
            .keptRun = mosaic::keptRun};
}

} // namespace

Method mosaicMethod() {
    const Settings noRules{{{"repetition", 0.0}, {"polyphony", unlimitedPolyphony}, {"continuity", 0.0}}};
    const Settings listing3{{{"rules-every", 5.0},
                             {"schedule", "toolbox"},
                             {"normalise", "on"},
                             {"rank-by", "energy"},
                             {"griffin-lim", 50.0}}};
    return {.key = "mosaic",
            .label = "Let it Bee",
            .summary = "Rebuild a target out of the sounds of a source",
            .inputs = {{"target", "Target", "the recording to imitate"},
                       {"source", "Sources", "a recording, or a folder of them, to build it from", true}},
            .parameters = mosaic::parameters(),
            .presets = {{"paper", "Paper", {}},
                        {"basic", "Basic NMF", noRules},
                        {"toolbox", "NMF Toolbox", listing3},
                        {"studio", "Studio", studioSettings()},
                        {"hits", "Hits", studioSettings().overriddenBy({{{"play", "hits"}}})},
                        {"speech", "Speech", studioSettings().overriddenBy({{{"follow", "words"}}})},
                        {"live", "Live", studioSettings().overriddenBy({{{"play", "live"}}})}},
            .livePresets = {"live", "hits"},
            .viewOptions = mosaic::viewOptions(),
            .contrast = Contrast{"Basic against extended", "Basic", "Extended", noRules},
            .checkTogether = checkWindowAndHop,
            .analysisOf = analysisOfMosaic,
            .runs = RunFactory::of<mosaic::ArrangedRun, Factorisation, Streaming>(prepareMosaic, estimateMosaic),
            .formatOneSettings = formatOneSettingsOf,
            .advisePreset = mosaic::advisePreset,
            .arranging = arrangingOfMosaics()};
}

} // namespace tessera
