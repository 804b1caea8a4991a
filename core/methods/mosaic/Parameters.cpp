#include "core/methods/mosaic/Parameters.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/mosaic/grains/Options.h"
#include "core/methods/mosaic/hits/Hits.h"
#include "core/methods/mosaic/live/LiveRun.h"

namespace tessera::mosaic {
namespace {

const std::string byBalance = "what the balance gives";

Parameter orAutomatic(Parameter parameter, const std::string& meaning) {
    parameter.automatic = meaning;
    return parameter;
}

Parameter onlyFor(bool (*matters)(const Settings&), Parameter parameter) {
    parameter.matters = matters;
    return parameter;
}

bool playsGrains(const Settings& settings) {
    return playedWith(settings) == Played::Grains || playedWith(settings) == Played::Live;
}

bool playsHits(const Settings& settings) {
    return playedWith(settings) == Played::Hits;
}

bool playsFrames(const Settings& settings) {
    return playedWith(settings) == Played::Frames;
}

bool isListed(const Settings& settings) {
    return settings.values.at("shortlist") != Value(wholeShortlist);
}

bool isWhole(const Settings& settings) {
    return playsFrames(settings) && !isListed(settings);
}

bool isFiltered(const Settings& settings) {
    return playsGrains(settings) && settings.values.at("filter") != Value(0.0);
}

bool hasBalancedSetting(const Settings& settings) {
    const auto isAutomatic = [&settings](const char* key) { return settings.isAutomatic(key); };
    return std::ranges::any_of(std::array{"repetition", "polyphony", "continuity", "settle", "shortlist"},
                               isAutomatic) ||
           (playsGrains(settings) &&
            std::ranges::any_of(std::array{"filter", "filter-share", "peak-power"}, isAutomatic));
}

std::vector<Parameter> grainParameters() {
    const std::string group = "Grains";
    return {
        {.key = "play",
         .label = "Play",
         .help =
             "What the mosaic is made of. Frames are short slices of one length, mixed as in the paper. Grains are "
             "stretches of the files, at any transposition. Hits are whole drum sounds, played on the target's "
             "strokes. Live plays grains as the target arrives, without looking ahead. Frames play in place of grains "
             "if you ask for Griffin-Lim, pitch classes, transposing that keeps the length, or a shortlist of all.",
         .group = group,
         .defaultValue = "frames",
         .choices = {{"frames", "Frames"}, {"grains", "Grains"}, {"hits", "Hits"}, {"live", "Live"}}},
        tailsParameter(playsHits),
        {.key = "follow",
         .label = "Follow",
         .help = "What the grains imitate. For notes, pitches are compared in long frames. For words, vowels and "
                 "consonants are compared in short ones.",
         .group = group,
         .defaultValue = "notes",
         .choices = {{"notes", "Notes"}, {"words", "Words"}},
         .matters = playsGrains},
        {.key = "filter",
         .label = "Filter",
         .unit = "dB",
         .help = "How far a filter may turn each band of the grains up or down towards the target. It also removes "
                 "rumble and treble that the target lacks. 0 turns it off.",
         .group = group,
         .defaultValue = automaticValue,
         .range = {0, 48},
         .automatic = byBalance,
         .matters = playsGrains},
        {.key = "filter-share",
         .label = "Filter share",
         .help = "The most that the filter may change one band, as a share of the whole sound's amplitude. A lower "
                 "value leaves the source's strongest frequencies more as they are.",
         .group = group,
         .defaultValue = automaticValue,
         .range = {0, 1},
         .whole = false,
         .automatic = byBalance,
         .matters = isFiltered},
        {.key = "peak-power",
         .label = "Peak power",
         .help = "Spectra are raised to this power before they are compared. A high power matches mainly their "
                 "strongest frequencies, and a low one the whole spectrum.",
         .group = group,
         .defaultValue = automaticValue,
         .range = {0.25, 4},
         .whole = false,
         .automatic = byBalance,
         .matters = playsGrains},
        {.key = "candidates",
         .label = "Candidates",
         .help = "How many stretches of the sources a rough search passes on to the exact one, for each place in the "
                 "target. With all, the search is exact and slow.",
         .group = group,
         .defaultValue = 64.0,
         .range = {1, grains::allCandidates},
         .highestWord = "all",
         .matters = playsGrains},
    };
}

std::vector<Parameter> sharedParameters() {
    const std::string rulesGroup = "Rules";
    return {
        {.key = "balance",
         .label = "Balance",
         .help = "At 0 the mosaic sounds most like the source, and at 1 it follows the target most closely. It works "
                 "by moving the settings that are on auto.",
         .defaultValue = defaultBalance,
         .range = {0, 1},
         .whole = false,
         .sliderEnd = 1,
         .gloss =
             [](const Settings& settings) {
                 return settings.number("balance") < 0.5 ? "like the source" : "like the target";
             },
         .matters = hasBalancedSetting},
        orAutomatic(repetitionParameter(), byBalance),
        orAutomatic(polyphonyParameter(), byBalance),
        orAutomatic(continuityParameter(), byBalance),
        {.key = "iterations",
         .symbol = "L",
         .label = "Iterations",
         .help = "How many rounds of improvement are made. The three rules grow stricter in each. More rounds fit the "
                 "target better and take longer.",
         .defaultValue = 20.0,
         .range = {1, 5000},
         .sliderEnd = 100,
         .automatic = "ten (five when live) plus those of the setting Settle"},
        {.key = "pitch-range",
         .label = "Pitch range",
         .unit = "semitones",
         .help =
             "How far down and up the source may be transposed, so that it can play notes that it does not contain.",
         .defaultValue = 0.0,
         .range = {0, mostSemitones},
         .sliderEnd = 12,
         .automatic = "36 with grains and 6 with frames, or fewer for a long source"},
        {.key = "pitch-shift",
         .label = "Transposing",
         .help = "How the source is transposed. Resampling is quick and makes higher sounds shorter. Stretching keeps "
                 "their length.",
         .group = analysisGroup,
         .defaultValue = "resample",
         .choices = {{"resample", "Resample"}, {"stretch", "Keep length"}},
         .matters = playsFrames},
        rateParameter(),
        channelsParameter(),
        orAutomatic(windowParameter(), "about 93 ms for frames, 186 ms for notes and 46 ms for words"),
        orAutomatic(hopParameter(), "a quarter of the window, or half for words and for the frames of a long source"),
        onlyFor(playsFrames, phaseIterationsParameter()),
        {.key = "dynamics",
         .label = "Dynamics",
         .help = "How the result follows the target's loudness. It can be left as it was mixed, be matched frame by "
                 "frame, or be matched within the frames too, which keeps attacks sharp.",
         .group = analysisGroup,
         .defaultValue = "off",
         .choices = {{"off", "As mixed"}, {"frames", "By frame"}, {"attacks", "With attacks"}}},
        seedParameter(),
        rulesEveryParameter(),
        {.key = "settle",
         .label = "Settle",
         .unit = "iterations",
         .help = "How many of the last iterations go without the three rules. They only adjust the levels of the "
                 "sounds that the rules have left.",
         .group = rulesGroup,
         .defaultValue = 0.0,
         .range = {0, 5000},
         .automatic = byBalance},
        {.key = "shortlist",
         .label = "Shortlist",
         .unit = "frames",
         .help = "How many source frames each frame of the target may choose from. The most similar ones are taken, "
                 "which saves time and memory with a long source.",
         .group = rulesGroup,
         .defaultValue = wholeShortlist,
         .range = {1, wholeShortlist},
         .highestWord = "all",
         .automatic = byBalance},
        {.key = "match-below",
         .label = "Match below",
         .unit = "Hz",
         .help = "With a shortlist, only the frequencies below this one are compared. The higher ones are still heard.",
         .group = rulesGroup,
         .defaultValue = 4000.0,
         .range = {200, 96000},
         .matters = isListed},
        {.key = "pitch-classes",
         .label = "Pitch classes",
         .help = "With a shortlist, how much it counts that a frame has the right note, even in another octave. A "
                 "higher value follows the chords better. 0 keeps to the target's octave, and is best for speech.",
         .group = rulesGroup,
         .defaultValue = 1.25,
         .range = {0, 4},
         .whole = false,
         .matters = [](const Settings& settings) { return playsFrames(settings) && isListed(settings); }},
        {.key = "schedule",
         .label = "Schedule",
         .help = "How the L iterations are counted. The paper counts the random start as the first and makes L - 1 "
                 "updates. The NMF Toolbox makes L.",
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

Played playedWith(const Settings& settings) {
    const auto asked = settings.choice<Played>(
        "play",
        {{"frames", Played::Frames}, {"grains", Played::Grains}, {"hits", Played::Hits}, {"live", Played::Live}});
    const bool needsFrames = settings.count("griffin-lim") > 0 || settings.number("pitch-classes") > 0 ||
                             !isListed(settings) || keepsLength(settings);
    return asked == Played::Grains && needsFrames ? Played::Frames : asked;
}

std::vector<Parameter> parameters() {
    std::vector<Parameter> all = sharedParameters();
    std::ranges::move(grainParameters(), std::back_inserter(all));
    for (Parameter& parameter : all) {
        parameter.matters = [key = parameter.key, otherwise = parameter.matters](const Settings& settings) {
            if (playedWith(settings) == Played::Live && !live::reads(key)) {
                return false;
            }
            return playsHits(settings) ? mattersToHits(key, settings) : !otherwise || otherwise(settings);
        };
    }
    return all;
}

} // namespace tessera::mosaic
