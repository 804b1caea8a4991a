#include "core/methods/retile/Retile.h"

#include "core/base/Text.h"
#include "core/methods/CommonParameters.h"

#include "core/methods/retile/RetileRun.h"

namespace tessera {
namespace {

std::function<std::string(const Settings&)> pooledFramesAsTime(const std::string& key) {
    return [key](const Settings& settings) {
        return settings.number(key) == 0 ? "off" : formatDuration(settings.number(key) / settings.number("frame-rate"));
    };
}

std::vector<Parameter> retileParameters() {
    const std::string learning = "Learning the tiles";
    Parameter repetition = repetitionParameter();
    repetition.gloss = pooledFramesAsTime("repetition");
    return {
        {.key = "tiles",
         .symbol = "K",
         .label = "Tiles",
         .unit = "tiles a source",
         .help = "How many sounds to learn from each source. More keep more of its variety.",
         .defaultValue = 4.0,
         .range = {1, 64},
         .sliderEnd = 16},
        repetition,
        polyphonyParameter(),
        {.key = "iterations",
         .symbol = "L",
         .label = "Iterations",
         .help = "How many rounds of fitting the tiles to the target are made. The rules grow stricter in each.",
         .defaultValue = 30.0,
         .range = {1, 5000},
         .sliderEnd = 100},
        {.key = "pitch-range",
         .label = "Pitch range",
         .unit = "semitones",
         .help =
             "How far down and up a tile may be played. Wider follows the tune better and sounds less like the source.",
         .defaultValue = 12.0,
         .range = {0, 60},
         .sliderEnd = 24},
        {.key = "template-frames",
         .symbol = "T",
         .label = "Tile length",
         .help = "The length of a tile, in frames. Longer tiles keep more of how the source changes over time, and "
                 "blur the rhythm.",
         .group = learning,
         .defaultValue = 8.0,
         .range = {1, 256},
         .gloss = pooledFramesAsTime("template-frames")},
        {.key = "learn",
         .label = "Model",
         .help = "NMF2D learns one tile for a sound at all its pitches. NMFD needs one for each pitch.",
         .group = learning,
         .defaultValue = "nmf2d",
         .choices = {{"nmf2d", "NMF2D"}, {"nmfd", "NMFD"}}},
        {.key = "learn-range",
         .label = "Its pitch range",
         .unit = "semitones",
         .help = "How far down and up a tile may be found in the source.",
         .group = learning,
         .defaultValue = 12.0,
         .range = {0, 60},
         .matters = [](const Settings& settings) { return settings.word("learn") == "nmf2d"; }},
        {.key = "learn-iterations",
         .label = "Its iterations",
         .help = "How many rounds of learning the tiles are made. More give cleaner tiles and take longer.",
         .group = learning,
         .defaultValue = 30.0,
         .range = {1, 5000}},
        {.key = "merge",
         .label = "Merge above",
         .help = "Tiles that are at least this similar, at their best alignment, become one. 1 merges none.",
         .group = learning,
         .defaultValue = 1.0,
         .range = {0.5, 1},
         .whole = false},
        rateParameter(),
        withDefault(channelsParameter(), "recorded"),
        {.key = "panning",
         .label = "Panning",
         .help = "Each tile sounds from where it stood in its source. Off gives the same sound on both sides.",
         .group = analysisGroup,
         .defaultValue = "on",
         .choices = offOrOn(),
         .matters = [](const Settings& settings) { return settings.word("channels") != "mono"; }},
        {.key = "lowest",
         .label = "Lowest bin",
         .unit = "Hz",
         .help = "Nothing below this is heard.",
         .group = analysisGroup,
         .defaultValue = 55.0,
         .range = {16, 20000},
         .whole = false},
        {.key = "highest",
         .label = "Highest bin",
         .unit = "Hz",
         .help = "Nothing above this, or above half the rate, is heard.",
         .group = analysisGroup,
         .defaultValue = 11000.0,
         .range = {32, 96000},
         .whole = false},
        {.key = "bins-per-octave",
         .label = "Bins an octave",
         .help = "How many frequencies are measured in each octave, which is also the number of transpositions. More "
                 "are better in tune, and blur the attacks of low notes.",
         .group = analysisGroup,
         .defaultValue = 24.0,
         .range = {6, 96}},
        {.key = "frame-rate",
         .label = "Frame rate",
         .unit = "Hz",
         .help = "About how many frames a second are factorised. More follow the rhythm better and take longer.",
         .group = analysisGroup,
         .defaultValue = 43.0,
         .range = {5, 200}},
        phaseIterationsParameter(),
        seedParameter(),
    };
}

/// Format 1 had no stereo image, and every preset transposed in stage two.
Settings retileInFormatOne(const std::string& /*preset*/) {
    return {{{"channels", "mono"}, {"panning", "off"}, {"pitch-range", 12.0}}};
}

} // namespace

Method retileMethod() {
    const Settings noRules{{{"repetition", 0.0}, {"polyphony", unlimitedPolyphony}}};
    // Section 2.1 of the paper transposes in neither stage.
    const Settings byNmfd{{{"learn", "nmfd"}, {"pitch-range", 0.0}}};
    return {.key = "retile",
            .label = "Music retiler",
            .summary = "Learn tiles from whole tracks, and play the target with them at any pitch",
            .inputs = {{"target", "Target", "the recording to imitate"},
                       {"source", "Sources", "a recording, or a folder of them, to learn tiles from", true}},
            .parameters = retileParameters(),
            .presets = {{"nmf2d", "NMF2D, with rules", {}},
                        {"nmf2d-free", "NMF2D, no rules", noRules},
                        {"nmfd", "NMFD, with rules", byNmfd},
                        {"nmfd-free", "NMFD, no rules", byNmfd.overriddenBy(noRules)}},
            .viewOptions = {showActivationsOption()},
            .contrast = Contrast{"Free against constrained", "Free", "Constrained", noRules},
            .checkTogether = [](const Settings& /*settings*/) {},
            .runs = retile::runFactory(),
            .formatOneSettings = retileInFormatOne};
}

} // namespace tessera
