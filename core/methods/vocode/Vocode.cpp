#include "core/methods/vocode/Vocode.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/methods/CommonParameters.h"
#include "core/methods/vocode/VocodeRun.h"

namespace tessera {
namespace {

std::vector<Parameter> vocodeParameters() {
    return {
        {.key = "segmentation",
         .label = "Cut the source by",
         .help = "How the source is cut up: into segments as long as the input's, or into the measures of its own "
                 "beat, which are then stretched to fit.",
         .defaultValue = "frames",
         .choices = {{"frames", "Frames"}, {"beats", "Beats"}}},
        {.key = "segment",
         .label = "Segment",
         .unit = "frames",
         .help = "The length of the segments that the input is cut into. Short ones follow it closely. Long ones keep "
                 "more of the source, and add to the delay.",
         .defaultValue = 2.0,
         .range = {1, 500},
         .sliderEnd = 40,
         .gloss = framesAsTime("segment")},
        {.key = "filters",
         .symbol = "N",
         .label = "Filters",
         .help = "How finely spectra are compared. With 30 it follows rhythm and colour, and hardly any harmony.",
         .defaultValue = 30.0,
         .range = {1, 512},
         .sliderEnd = 120},
        {.key = "bands",
         .label = "Bands",
         .help = "How many frequency bands there are. Each picks its own segment of the source, so more bands follow "
                 "the input better and sound less like the source.",
         .defaultValue = 10.0,
         .range = {1, 128},
         .sliderEnd = 30},
        {.key = "read",
         .label = "Read a segment",
         .help = "How a segment of the source is played: at an even pace, as in the paper, or along the path that "
                 "aligns it with the input, so that both change at the same moments.",
         .defaultValue = "even",
         .choices = {{"even", "Evenly"}, {"path", "Along the path"}}},
        {.key = "warp",
         .label = "Frequency warp",
         .unit = "semitones",
         .help = "Moves each partial of the source by up to so much, onto one of the input's. That follows the "
                 "harmony, and keeps less of the source. 0 is the paper's method.",
         .defaultValue = 0.0,
         .range = {0, 12},
         .sliderEnd = 12},
        {.key = "rests",
         .label = "Rests",
         .help = "Adds one silent segment, so that a band can be silent even if the source never is.",
         .group = analysisGroup,
         .defaultValue = "on",
         .choices = offOrOn()},
        withDefault(rateParameter(), 44100.0),
        withDefault(channelsParameter(), "recorded"),
        withDefault(windowParameter(), 1024.0),
        withDefault(hopParameter(), 256.0),
        {.key = "seed",
         .label = "Seed",
         .help = "Nothing in this method is random, so it has no effect.",
         .group = analysisGroup,
         .defaultValue = 1.0,
         .range = seedParameter().range,
         .matters = [](const Settings& /*settings*/) { return false; }},
    };
}

void checkTogether(const Settings& settings) {
    checkWindowAndHop(settings);
    if (settings.number("bands") > settings.number("filters")) {
        throw UsageError(join("--bands cannot be more than the ", settings.number("filters"),
                              " --filters. Give fewer bands or more filters."));
    }
}

} // namespace

Method vocodeMethod() {
    return {.key = "vocode",
            .label = "Mosaicing vocoder",
            .summary = "Let a source answer a recording, or a microphone, as it goes",
            .inputs = {{"target", "Target", "the recording to imitate"},
                       {"source", "Sources", "a recording, or a folder of them, to answer with", true}},
            .parameters = vocodeParameters(),
            .presets = {{"test1", "Test 1: frames", {}},
                        {"test2", "Test 2: beats", {{{"segmentation", "beats"}, {"segment", 20.0}}}}},
            .livePresets = {"test1", "test2"},
            .contrast = Contrast{"One band against many", "One band", "Bands", {{{"bands", 1.0}}}},
            .checkTogether = checkTogether,
            .runs = vocode::runFactory()};
}

} // namespace tessera
