#include "core/methods/CommonParameters.h"

#include "core/base/Error.h"
#include "core/base/Sound.h"
#include "core/base/Text.h"

namespace tessera {
namespace {

std::function<std::string(const Settings&)> samplesAsTime(const std::string& key) {
    return [key](const Settings& settings) { return formatDuration(settings.number(key) / settings.number("rate")); };
}

} // namespace

Parameter withDefault(Parameter parameter, Value defaultValue) {
    parameter.defaultValue = std::move(defaultValue);
    return parameter;
}

Parameter repetitionParameter() {
    return {.key = "repetition",
            .symbol = "r",
            .label = "Repetition",
            .unit = "frames",
            .help = "How long a sound must rest before it plays again. Low values stutter; 0 turns the rule off.",
            .defaultValue = 3.0,
            .range = {0, 500},
            .sliderEnd = 20,
            .gloss = framesAsTime("repetition")};
}

Parameter polyphonyParameter() {
    return {.key = "polyphony",
            .symbol = "p",
            .label = "Polyphony",
            .unit = "voices",
            .help = "How many sounds may play at once. A few keep the character of the source, and many follow the "
                    "target's chords better.",
            .defaultValue = 10.0,
            .range = {1, unlimitedPolyphony},
            .sliderEnd = 40,
            .highestWord = "all"};
}

Parameter continuityParameter() {
    return {.key = "continuity",
            .symbol = "c",
            .label = "Continuity",
            .unit = "frames",
            .help = "How long the source plays on before the mosaic jumps to another place in it. High values keep "
                    "more of the source and blur the rhythm; 0 turns the rule off.",
            .defaultValue = 3.0,
            .range = {0, 500},
            .sliderEnd = 20,
            .gloss = framesAsTime("continuity")};
}

Parameter rulesEveryParameter() {
    return {.key = "rules-every",
            .label = "Rules every",
            .unit = "updates",
            .help = "How often the rules of repetition, polyphony and continuity are applied: 1 is at every update, "
                    "and 5 at every fifth. Applying them less often gives a closer fit.",
            .group = "Rules",
            .defaultValue = 1.0,
            .range = {1, 5000}};
}

Parameter showActivationsOption() {
    return {.key = "show-activations",
            .label = "Activations",
            .help = "Shows the values of the activations H, or which of them the last step raised and lowered.",
            .defaultValue = "values",
            .choices = {{"values", "Values"}, {"change", "Change"}}};
}

Parameter seedParameter() {
    return {.key = "seed",
            .label = "Seed",
            .help = "Another seed starts from other random numbers, and gives another result of the same kind.",
            .group = analysisGroup,
            .defaultValue = 1.0,
            .range = {0, 4294967295.0}};
}

Parameter rateParameter() {
    return {.key = "rate",
            .label = "Rate",
            .unit = "Hz",
            .help = "The sample rate of the work and of the result. Higher keeps more treble and takes longer.",
            .group = analysisGroup,
            .defaultValue = 22050.0,
            .range = {1000, 192000},
            .automatic = "the target's rate"};
}

Parameter channelsParameter() {
    return {.key = "channels",
            .label = "Channels",
            .help = "Whether the result is mono, stereo, or stereo only when the recordings are. Stereo keeps each "
                    "sound where it stood between the speakers.",
            .group = analysisGroup,
            .defaultValue = "mono",
            .choices = {{"mono", "Mono"}, {"stereo", "Stereo"}, {"recorded", "As recorded"}}};
}

Parameter windowParameter() {
    return {.key = "window",
            .label = "Window",
            .unit = "samples",
            .help = "The length of a frame, which is one of the short slices that a sound is cut into. A longer one "
                    "tells pitches apart better and blurs attacks.",
            .group = analysisGroup,
            .defaultValue = 2048.0,
            .range = {8, 65536},
            .gloss = samplesAsTime("window")};
}

Parameter hopParameter() {
    return {.key = "hop",
            .label = "Hop",
            .unit = "samples",
            .help = "The time from the start of one frame to the start of the next. A shorter hop follows the rhythm "
                    "more closely and takes longer to compute.",
            .group = analysisGroup,
            .defaultValue = 1024.0,
            .range = {1, 65536},
            .gloss = samplesAsTime("hop")};
}

Parameter phaseIterationsParameter() {
    return {.key = "griffin-lim",
            .label = "Griffin-Lim",
            .unit = "iterations",
            .help = "How long the Griffin-Lim method adjusts the waves of neighbouring frames so that they join "
                    "smoothly. With 0, a mosaic of frames is the source's own waveform.",
            .group = analysisGroup,
            .defaultValue = 20.0,
            .range = {0, 1000}};
}

void checkWindowAndHop(const Settings& settings) {
    if (settings.isAutomatic("window") || settings.isAutomatic("hop")) {
        return;
    }
    const Index window = settings.count("window");
    if (const Index hop = settings.count("hop"); hop > window) {
        throw UsageError(join("--hop of ", hop, " samples is longer than the --window of ", window,
                              ", which would leave gaps. Give a hop of ", window / 2, " or less."));
    }
}

Index channelCount(const Settings& settings, const std::vector<LoadedFile>& recorded) {
    const bool anyStereo =
        std::ranges::any_of(recorded, [](const LoadedFile& file) { return file.recording->channels() > 1; });
    return settings.choice<Index>("channels", {{"mono", 1}, {"stereo", 2}, {"recorded", anyStereo ? 2 : 1}});
}

FrameFormat frameFormatOf(const Settings& settings, const std::vector<LoadedFile>& recorded) {
    return {static_cast<int>(settings.count("rate")), channelCount(settings, recorded), settings.count("window"),
            settings.count("hop")};
}

Constraints rulesOf(const Settings& settings) {
    return {.repetitionFrames = settings.count("repetition"),
            .polyphony = settings.count("polyphony"),
            .continuityFrames = settings.count("continuity")};
}

bool showsChange(const Settings& viewOptions, const std::string& key) {
    return viewOptions.choice<bool>(key, {{"values", false}, {"change", true}});
}

std::function<std::string(const Settings&)> framesAsTime(const std::string& key) {
    return [key](const Settings& settings) {
        const double frames = settings.number(key);
        return frames == 0 ? "off" : formatDuration(frames * settings.number("hop") / settings.number("rate"));
    };
}

} // namespace tessera
