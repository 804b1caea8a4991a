#include "core/methods/mosaic/Mosaic.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/mosaic/MosaicRun.h"
#include "core/methods/mosaic/Options.h"
#include "core/methods/mosaic/Panels.h"

namespace tessera {
namespace {

const std::string byBalance = "what the balance gives";

Parameter orAutomatic(Parameter parameter, const std::string& meaning) {
    parameter.automatic = meaning;
    return parameter;
}

std::vector<Parameter> mosaicParameters() {
    const std::string rulesGroup = "Rules";
    const auto isListed = [](const Settings& settings) {
        return settings.values.at("shortlist") != Value(mosaic::wholeShortlist);
    };
    const auto isWhole = std::not_fn(isListed);
    return {
        {.key = "balance",
         .label = "Balance",
         .help =
             "From sounding like the source (0) to following the target (1). It moves the settings that are on auto.",
         .defaultValue = 0.3,
         .range = {0, 1},
         .whole = false,
         .sliderEnd = 1,
         .gloss =
             [](const Settings& settings) {
                 return settings.number("balance") < 0.5 ? "like the source" : "like the target";
             },
         .matters =
             [](const Settings& settings) {
                 return std::ranges::any_of(std::array{"repetition", "polyphony", "continuity", "settle", "shortlist"},
                                            [&](const char* key) { return settings.isAutomatic(key); });
             }},
        orAutomatic(repetitionParameter(), byBalance),
        orAutomatic(polyphonyParameter(), byBalance),
        orAutomatic(continuityParameter(), byBalance),
        {.key = "iterations",
         .symbol = "L",
         .label = "Iterations",
         .help = "The rules tighten over this many iterations. More fit the target better and take longer.",
         .defaultValue = 20.0,
         .range = {1, 5000},
         .sliderEnd = 100,
         .automatic = "ten and the settling ones"},
        {.key = "pitch-range",
         .label = "Pitch range",
         .unit = "semitones",
         .help = "Adds the source at every semitone this far down and up, so that it has the notes of the tune.",
         .defaultValue = 0.0,
         .range = {0, 24},
         .sliderEnd = 12,
         .automatic = "6, or fewer as the source grows"},
        {.key = "pitch-shift",
         .label = "Transposing",
         .help = "Resampling is quick and makes higher sounds shorter. Stretching keeps their length.",
         .group = analysisGroup,
         .defaultValue = "resample",
         .choices = {{"resample", "Resample"}, {"stretch", "Keep length"}}},
        rateParameter(),
        channelsParameter(),
        orAutomatic(windowParameter(), "about 93 ms"),
        orAutomatic(hopParameter(), "a quarter of the window, or half for a long source"),
        phaseIterationsParameter(),
        {.key = "dynamics",
         .label = "Dynamics",
         .help = "Gives each frame the level of the target's, and with attacks follows it within the frames too.",
         .group = analysisGroup,
         .defaultValue = "off",
         .choices = {{"off", "As mixed"}, {"frames", "By frame"}, {"attacks", "With attacks"}}},
        seedParameter(),
        rulesEveryParameter(),
        {.key = "settle",
         .label = "Settle",
         .unit = "iterations",
         .help = "The last iterations are plain updates, which refit the levels of what the rules have left.",
         .group = rulesGroup,
         .defaultValue = 0.0,
         .range = {0, 5000},
         .automatic = byBalance},
        {.key = "shortlist",
         .label = "Shortlist",
         .unit = "frames",
         .help = "Each frame of the target chooses among only its most similar source frames, so a long source costs "
                 "little.",
         .group = rulesGroup,
         .defaultValue = mosaic::wholeShortlist,
         .range = {1, mosaic::wholeShortlist},
         .highestWord = "all",
         .automatic = byBalance},
        {.key = "match-below",
         .label = "Match below",
         .unit = "Hz",
         .help = "With a shortlist only these frequencies are compared. All are heard.",
         .group = rulesGroup,
         .defaultValue = 4000.0,
         .range = {200, 96000},
         .matters = isListed},
        {.key = "pitch-classes",
         .label = "Pitch classes",
         .help = "With a shortlist, how much the right note counts in any octave. More follows the chords, and 0 keeps "
                 "closest to the register and to speech.",
         .group = rulesGroup,
         .defaultValue = 1.25,
         .range = {0, 4},
         .whole = false,
         .matters = isListed},
        {.key = "schedule",
         .label = "Schedule",
         .help = "The paper counts the random start as iteration 1 and makes L - 1 updates. The toolbox makes L.",
         .group = rulesGroup,
         .defaultValue = "paper",
         .choices = {{"paper", "Paper"}, {"toolbox", "Toolbox"}}},
        {.key = "normalise",
         .label = "Normalise W",
         .help = "Scales every source frame to unit sum, so that quiet ones are chosen as readily as loud ones.",
         .group = rulesGroup,
         .defaultValue = "off",
         .choices = offOrOn(),
         .matters = isWhole},
        {.key = "rank-by",
         .label = "Rank by",
         .help = "Polyphony keeps the largest activations, or the largest once multiplied by their frame's energy.",
         .group = rulesGroup,
         .defaultValue = "activation",
         .choices = {{"activation", "Activation"}, {"energy", "Energy"}},
         .matters = isWhole},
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
    Settings studio{{{"channels", "recorded"}, {"griffin-lim", 0.0}, {"dynamics", "attacks"}}};
    for (const char* key : {"rate", "window", "hop", "pitch-range", "repetition", "polyphony", "continuity",
                            "iterations", "settle", "shortlist"}) {
        studio.values[key] = automaticValue;
    }
    return {.key = "mosaic",
            .label = "Let it Bee",
            .summary = "Rebuild a target out of the sounds of a source",
            .inputs = {{"target", "Target", "the recording to imitate"},
                       {"source", "Sources", "a recording, or a folder of them, to build it from", true}},
            .parameters = mosaicParameters(),
            .presets = {{"paper", "Paper", {}},
                        {"basic", "Basic NMF", noRules},
                        {"toolbox", "NMF Toolbox", listing3},
                        {"studio", "Studio", studio}},
            .viewOptions = mosaic::viewOptions(),
            .contrast = Contrast{"Basic against extended", "Basic", "Extended", noRules},
            .checkTogether = checkWindowAndHop,
            .runs = mosaic::runFactory()};
}

} // namespace tessera
