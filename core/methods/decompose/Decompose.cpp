#include "core/methods/decompose/Decompose.h"

#include "core/base/Text.h"
#include "core/methods/CommonParameters.h"
#include "core/methods/decompose/DecomposeRun.h"
#include "core/methods/decompose/Panels.h"
#include "core/methods/factors/Parameters.h"

namespace tessera {
namespace {

std::vector<Parameter> modelParameters() {
    return {
        {.key = "components",
         .label = "Components",
         .help = "How many parts to find. Too few merge sounds, and too many split them. Template files and a score "
                 "bring their own number.",
         .defaultValue = 4.0,
         .range = {1, 256},
         .sliderEnd = 16,
         .automatic = "one for each drum, pitch or template"},
        {.key = "template-frames",
         .symbol = "T",
         .label = "Template length",
         .unit = "frames",
         .help = "The length of each part's template. With 1 it is a single spectrum, as in plain NMF. A longer one, "
                 "as in NMFD, learns how the sound changes over time.",
         .defaultValue = 1.0,
         .range = {1, 2000},
         .sliderEnd = 32,
         .automatic = "the longest template file",
         .gloss = framesAsTime("template-frames")},
        factors::iterationsParameter(),
        factors::costParameter(),
        factors::betaParameter(),
    };
}

std::vector<Parameter> startParameters() {
    const std::string& group = factors::startGroup;
    Parameter start = withDefault(factors::startParameter(), decompose::usualStartKey);
    start.choices.front() = {decompose::usualStartKey, "As set below"};
    const auto decayOf = [&](const std::string& drum, const std::string& label) {
        return Parameter{.key = drum + "-decay",
                         .label = label,
                         .help = join("The decay of the ", drum, " alone."),
                         .group = group,
                         .defaultValue = automaticValue,
                         .range = {0, 1},
                         .whole = false,
                         .automatic = "the decay of all drums"};
    };
    return {
        start,
        {.key = "start-templates",
         .label = "Templates",
         .help = "What the templates W start from. Template files overrule this. Each file or folder of hits then "
                 "becomes one part, or with the choice frames each of their frames does.",
         .group = group,
         .defaultValue = "random",
         .choices = {{"random", "Random"},
                     {"uniform", "Uniform"},
                     {"pitched", "Pitched"},
                     {"drums", "Drums"},
                     {"files", "Files"},
                     {"frames", "Frames of files"}}},
        {.key = "start-activations",
         .label = "Activations",
         .help = "What the activations H start from. A score overrules this. A note may then sound only while it is "
                 "held, and a drum starts as a peak that dies away after each stroke.",
         .group = group,
         .defaultValue = "random",
         .choices = {{"random", "Random"}, {"uniform", "Uniform"}}},
        {.key = "lowest-pitch",
         .label = "Lowest pitch",
         .unit = "MIDI",
         .help = "Without a score, the first pitched template has this note, and each further one is a semitone "
                 "higher. Middle C is 60.",
         .group = group,
         .defaultValue = 48.0,
         .range = {0, 127},
         .matters = [](const Settings& settings) { return settings.word("start-templates") == "pitched"; }},
        {.key = "decay",
         .label = "Decay",
         .help =
             "How much of a drum's template, and of its impulse in a score, is left after each frame (NEMA's lambda).",
         .group = group,
         .defaultValue = 0.9,
         .range = {0, 1},
         .whole = false},
        decayOf("kick", "Kick decay"),
        decayOf("snare", "Snare decay"),
        decayOf("hi-hat", "Hi-hat decay"),
        factors::fixParameter(),
        factors::updateFirstParameter(),
    };
}

std::vector<Parameter> ruleParameters() {
    const std::string group = "Weights and diagonals";
    const auto rule = [&group](Parameter parameter, Value off) {
        parameter.group = group;
        parameter.defaultValue = std::move(off);
        parameter.sliderEnd = 0;
        return parameter;
    };
    return {
        {.key = "sparsity",
         .label = "Sparsity",
         .help = "A penalty on the activations. A higher one leaves fewer of them, and fits worse.",
         .group = group,
         .defaultValue = 0.0,
         .range = {0, 1e9},
         .whole = false},
        {.key = "uncorrelatedness",
         .label = "Uncorrelatedness",
         .help = "A penalty on templates whose frames are alike. A higher one makes them differ more.",
         .group = group,
         .defaultValue = 0.0,
         .range = {0, 1e9},
         .whole = false},
        rule(repetitionParameter(), 0.0),
        {.key = "repetition-rows",
         .label = "Rival rows",
         .help = "The repetition rule also compares a cell with those of this many components above and below it. This "
                 "and r together are the NMF Toolbox's parameter sparsen.",
         .group = group,
         .defaultValue = 0.0,
         .range = {0, 500}},
        {.key = "rivals",
         .label = "Rivals",
         .help = "Which cells the repetition rule compares a cell with: all in the box around it, or only those in its "
                 "row and its column, as in the NMF Toolbox.",
         .group = group,
         .defaultValue = "box",
         .choices = {{"box", "Box"}, {"cross", "Cross"}},
         .matters = [](const Settings& settings) { return settings.number("repetition-rows") > 0; }},
        rule(polyphonyParameter(), unlimitedPolyphony),
        {.key = "rank-by",
         .label = "Rank by",
         .help = "Polyphony keeps the largest activations, or as in the toolbox the largest once multiplied by the "
                 "energy that their template started with.",
         .group = group,
         .defaultValue = "activation",
         .choices = {{"activation", "Activation"}, {"energy", "Energy"}},
         .matters = [](const Settings& settings) { return settings.number("polyphony") < unlimitedPolyphony; }},
        rule(continuityParameter(), 0.0),
        {.key = "kernel",
         .label = "Kernel length",
         .help = "Whether the continuity rule sums an odd number of cells along a diagonal, 2c + 1, or an even number, "
                 "2c, as the NMF Toolbox can.",
         .group = group,
         .defaultValue = "odd",
         .choices = {{"odd", "Odd"}, {"even", "Even"}},
         .matters = [](const Settings& settings) { return settings.number("continuity") > 0; }},
        rule(rulesEveryParameter(), 1.0),
    };
}

std::vector<Parameter> scoringParameters() {
    std::vector<Parameter> parameters = scoreParameters();
    const std::string group = parameters.back().group;
    const auto gate = [&group](const std::string& key, const std::string& label, const std::string& help,
                               double seconds) {
        return Parameter{.key = key,
                         .label = label,
                         .unit = "s",
                         .help = help,
                         .group = group,
                         .defaultValue = seconds,
                         .range = {0, 10},
                         .whole = false};
    };
    parameters.insert(
        parameters.end(),
        {{.key = "score-parts",
          .label = "Score parts",
          .help = "Which become parts when a score has both drums and notes.",
          .group = group,
          .defaultValue = "all",
          .choices = {{"all", "All"}, {"drums", "Drums"}, {"notes", "Notes"}}},
         {.key = "stems-by",
          .label = "Stems by",
          .help =
              "A stem for each of the score's pitches and drums, or for each of its groups: a hand or an instrument "
              "in a table, and a track or a channel in a MIDI file.",
          .group = group,
          .defaultValue = "pitch",
          .choices = {{"pitch", "Pitch"}, {"group", "Group"}}},
         {.key = "onset-templates",
          .label = "Onset templates",
          .help =
              "Gives each of the score's pitches a second, flat template, which may sound only as a note begins. It "
              "takes the noise of the attack, which harmonics cannot.",
          .group = group,
          .defaultValue = "off",
          .choices = offOrOn()},
         gate("gate-tolerance", "Gate tolerance",
              "How early a note may begin, and how late it may end. Raise it for a score that is loosely aligned.",
              0.025),
         gate("gate-release", "Gate release", "How much longer still a note may ring on after its end.", 0)});
    return parameters;
}

Parameter fittedToRate(Parameter samples) {
    samples.defaultValue = automaticValue;
    samples.automatic = join("the usual ", samples.key, ", fitted to the rate");
    return samples;
}

Parameter atUsualRates(const Parameter& samples, double usual) {
    return {.key = "usual-" + samples.key,
            .label = "Usual " + samples.key,
            .unit = samples.unit,
            .help = join("The automatic ", samples.key,
                         " at rates from 22 to 48 kHz. At others it is doubled or halved, to last about as long."),
            .group = samples.group,
            .defaultValue = usual,
            .range = samples.range,
            .matters = [key = samples.key](const Settings& settings) { return settings.isAutomatic(key); }};
}

std::vector<Parameter> stemParameters() {
    return {{.key = "alpha",
             .label = "Alpha",
             .help = "The parts' models are raised to this power before the recording is shared out among them (a "
                     "Wiener mask). A higher power separates them more, with more artefacts.",
             .group = "Stems",
             .defaultValue = 2.0,
             .range = {0.1, 8},
             .whole = false},
            {.key = "mask",
             .label = "Masks",
             .help = "A soft mask shares each cell of the spectrogram among the parts. A binary one gives it wholly to "
                     "the strongest.",
             .group = "Stems",
             .defaultValue = "soft",
             .choices = {{"soft", "Soft"}, {"binary", "Binary"}}},
            withDefault(rateParameter(), automaticValue),
            withDefault(channelsParameter(), "recorded"),
            fittedToRate(windowParameter()),
            atUsualRates(windowParameter(), 2048),
            fittedToRate(hopParameter()),
            atUsualRates(hopParameter(), 512),
            seedParameter()};
}

std::vector<InputRole> inputRoles() {
    std::vector<InputRole> roles{{"target", "Target", "the recording to take apart"},
                                 {.key = "template",
                                  .label = "Templates",
                                  .help = "a sound, or a folder of hits, for each part",
                                  .many = true,
                                  .required = false},
                                 {.key = "score",
                                  .label = "Score",
                                  .help = "the onsets of drums or notes, as text or MIDI",
                                  .required = false,
                                  .kind = InputKind::Score},
                                 {.key = "true-stem",
                                  .label = "True stems",
                                  .help = "a sound that the target was mixed from, to measure a stem against",
                                  .many = true,
                                  .required = false,
                                  .folded = true}};
    std::ranges::copy(factors::startRoles(), std::back_inserter(roles));
    return roles;
}

/// Format 1 had one window for all rates, and followed either the drums of a score or its notes.
Settings decomposeInFormatOne(const std::string& preset) {
    return {{{"window", preset == "loops" || preset == "notes" ? 4096.0 : 2048.0},
             {"hop", preset == "loops" ? 2048.0 : 512.0},
             {"score-parts", preset == "drums" ? "drums" : "notes"}}};
}

} // namespace

Method decomposeMethod() {
    std::vector<Parameter> parameters;
    for (const auto& table :
         {modelParameters(), startParameters(), scoringParameters(), ruleParameters(), stemParameters()}) {
        parameters.insert(parameters.end(), table.begin(), table.end());
    }
    const Settings informed{{{"components", automaticValue}, {"start-activations", "uniform"}}};
    // Let it Bee, section 5: W is learned under the rules, so each pattern that comes back is one diagonal of H.
    const Settings diagonal{{{"components", 48.0},
                             {"iterations", 50.0},
                             {"repetition", 5.0},
                             {"polyphony", 1.0},
                             {"continuity", 5.0},
                             {"usual-hop", 1024.0}}};
    const Settings notes =
        informed.overriddenBy({{{"start-templates", "pitched"}, {"usual-window", 4096.0}, {"score-kind", "notes"}}});
    // Müller, "Fundamentals of Music Processing", section 8.3.
    const Settings byGroup = notes.overriddenBy(
        {{{"onset-templates", "on"}, {"stems-by", "group"}, {"gate-tolerance", 0.05}, {"gate-release", 0.2}}});
    return {.key = "decompose",
            .label = "NMF Toolbox",
            .summary = "Split a recording into parts that can be heard alone",
            .inputs = inputRoles(),
            .parameters = parameters,
            .presets = {{"nmf", "Plain NMF", {}},
                        {"drums", "Drums",
                         informed.overriddenBy(
                             {{{"start-templates", "drums"}, {"template-frames", 8.0}, {"score-kind", "drums"}}})},
                        {"loops", "Loops",
                         informed.overriddenBy({{{"start-templates", "files"},
                                                 {"template-frames", automaticValue},
                                                 {"fix", "templates"},
                                                 {"usual-window", 4096.0},
                                                 {"usual-hop", 2048.0}}})},
                        {"notes", "Notes", notes},
                        {"score", "Hands or instruments", byGroup},
                        {"repeats", "Repeats", diagonal}},
            .viewOptions = decompose::viewOptions(),
            .checkTogether = decompose::checkOverlap,
            .runs = decompose::runFactory(),
            .formatOneSettings = decomposeInFormatOne};
}

} // namespace tessera
