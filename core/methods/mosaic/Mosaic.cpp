#include "core/methods/mosaic/Mosaic.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/mosaic/MosaicRun.h"
#include "core/methods/mosaic/Picture.h"

namespace tessera {
namespace {

std::vector<Parameter> mosaicParameters() {
    const std::string rulesGroup = "Rules";
    return {
        repetitionParameter(),
        polyphonyParameter(),
        continuityParameter(),
        {.key = "iterations",
         .symbol = "L",
         .label = "Iterations",
         .help = "The rules tighten over this many iterations. More fit the target better and take longer.",
         .standard = 20.0,
         .range = {1, 5000},
         .sliderEnd = 100},
        {.key = "pitch-range",
         .label = "Pitch range",
         .unit = "semitones",
         .help = "Adds the source at every semitone this far down and up, so that it has the notes of the tune.",
         .standard = 0.0,
         .range = {0, 24},
         .sliderEnd = 12},
        {.key = "pitch-shift",
         .label = "Transposing",
         .help = "Resampling is quick and makes higher sounds shorter. Stretching keeps their length.",
         .group = analysisGroup,
         .standard = "resample",
         .choices = {{"resample", "Resample"}, {"stretch", "Keep length"}}},
        rateParameter(),
        channelsParameter(),
        windowParameter(),
        hopParameter(),
        phaseIterationsParameter(),
        seedParameter(),
        rulesEveryParameter(),
        {.key = "schedule",
         .label = "Schedule",
         .help = "The paper counts the random start as iteration 1 and makes L - 1 updates. The toolbox makes L.",
         .group = rulesGroup,
         .standard = "paper",
         .choices = {{"paper", "Paper"}, {"toolbox", "Toolbox"}}},
        {.key = "normalise",
         .label = "Normalise W",
         .help = "Scales every source frame to unit sum, so that quiet ones are chosen as readily as loud ones.",
         .group = rulesGroup,
         .standard = "off",
         .choices = offOrOn()},
        {.key = "rank-by",
         .label = "Rank by",
         .help = "Polyphony keeps the largest activations, or the largest once multiplied by their frame's energy.",
         .group = rulesGroup,
         .standard = "activation",
         .choices = {{"activation", "Activation"}, {"energy", "Energy"}}},
    };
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
            .parameters = mosaicParameters(),
            .presets = {{"paper", "Paper", {}}, {"basic", "Basic NMF", noRules}, {"toolbox", "NMF Toolbox", listing3}},
            .viewOptions = mosaic::viewOptions(),
            .contrast = Contrast{"Basic against extended", "Basic", "Extended", noRules},
            .checkTogether = checkWindowAndHop,
            .prepare = mosaic::prepare};
}

} // namespace tessera
