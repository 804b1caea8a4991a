#include "core/recipe/ScoreOptions.h"

#include <algorithm>

namespace tessera {
namespace {

const std::string detectedColumns = "detect";

} // namespace

const std::vector<Choice>& columnRoleChoices() {
    static const std::vector<Choice> choices{
        {"onset", "Onset"},    {"end", "End"},   {"duration", "Duration"},        {"pitch", "Pitch"},
        {"hz", "Pitch in Hz"}, {"drum", "Drum"}, {"group", "Hand or instrument"}, {"skip", "Not used"}};
    return choices;
}

std::vector<Parameter> scoreParameters() {
    const std::string group = "Score";
    std::vector<Choice> roles = columnRoleChoices();
    roles.insert(roles.begin(), {detectedColumns, "Detect"});
    return {
        {.key = scoreColumnsKey,
         .label = "Score columns",
         .help = "What a table's columns are, from the left, such as onset,end,hz. With detect, its header and its "
                 "content decide.",
         .group = group,
         .defaultValue = detectedColumns,
         .choices = roles,
         .takesList = true},
        {.key = scoreRateKey,
         .label = "Score rate",
         .help = "How many of a table's time units make a second: 1000 for milliseconds, the sample rate for samples, "
                 "and 2 for beats at 120 a minute. With 0 its header decides, or else they are seconds.",
         .group = group,
         .defaultValue = 0.0,
         .range = {0, 1e9},
         .whole = false},
        {.key = "score-kind",
         .label = "Score kind",
         .help = "What to take a number in a score for, where it could be a pitch or a General MIDI drum.",
         .group = group,
         .defaultValue = "either",
         .choices = {{"either", "Either"}, {"drums", "Drums"}, {"notes", "Notes"}}},
        {.key = "drum-channel",
         .label = "Drum channel",
         .help = "A channel of a MIDI file that plays drums, besides channel 10. With 0 the file decides.",
         .group = group,
         .defaultValue = 0.0,
         .range = {0, 16}},
        {.key = "midi-groups",
         .label = "MIDI groups",
         .help = "What tells the hands or instruments of a MIDI file apart. Detect takes its tracks if several have "
                 "notes, and otherwise its channels.",
         .group = group,
         .defaultValue = "detect",
         .choices = {{"detect", "Detect"}, {"tracks", "Tracks"}, {"channels", "Channels"}}},
    };
}

ScoreOptions scoreOptionsOf(const Settings& settings) {
    ScoreOptions options{
        .unitsPerSecond = settings.number(scoreRateKey),
        .kind = settings.choice<ScoreKind>(
            "score-kind", {{"either", ScoreKind::Either}, {"drums", ScoreKind::Drums}, {"notes", ScoreKind::Notes}}),
        .drumChannel = settings.count("drum-channel"),
        .midiGroups = settings.choice<MidiGroups>(
            "midi-groups",
            {{"detect", MidiGroups::Detect}, {"tracks", MidiGroups::Tracks}, {"channels", MidiGroups::Channels}})};
    if (settings.word(scoreColumnsKey) != detectedColumns) {
        const std::vector<Choice>& roles = columnRoleChoices();
        for (const std::string& word : wordsOfList(settings.word(scoreColumnsKey))) {
            const auto role = std::ranges::find(roles, word, &Choice::key);
            options.columns.push_back(role == roles.end() ? ColumnRole::Skip
                                                          : static_cast<ColumnRole>(role - roles.begin()));
        }
    }
    return options;
}

Settings settingsForAnyScore() {
    return {
        {{scoreColumnsKey, detectedColumns}, {scoreRateKey, 0.0}, {"drum-channel", 0.0}, {"midi-groups", "detect"}}};
}

std::string formatColumns(const std::vector<ColumnRole>& columns) {
    std::string text;
    for (const ColumnRole role : columns) {
        text += (text.empty() ? "" : ",") + columnRoleChoices().at(static_cast<Index>(role)).key;
    }
    return text.empty() ? detectedColumns : text;
}

} // namespace tessera
