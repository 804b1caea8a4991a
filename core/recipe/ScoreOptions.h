#pragma once

#include "core/recipe/Parameter.h"

// What the user can say about a score whose file does not say it. A method that takes a score has these parameters.
namespace tessera {

enum class ColumnRole { Onset, End, Duration, Pitch, Hertz, Drum, Group, Skip };
enum class ScoreKind { Either, Drums, Notes };
/// What the groups of a MIDI file are. `Detect` takes its tracks if several have notes, and otherwise its channels.
enum class MidiGroups { Detect, Tracks, Channels };

inline const std::string scoreColumnsKey = "score-columns";
inline const std::string scoreRateKey = "score-rate";

struct ScoreOptions {
    /// A table's columns from the left. Empty leaves them to its header and its content.
    std::vector<ColumnRole> columns;
    /// How many of a table's time units make a second. Zero leaves it to the header.
    double unitsPerSecond = 0;
    /// Decides where a number could be a pitch or a drum.
    ScoreKind kind = ScoreKind::Either;
    /// A MIDI channel, from 1, that plays drums besides the usual ones. Zero for none.
    Index drumChannel = 0;
    MidiGroups midiGroups = MidiGroups::Detect;
};

std::vector<Parameter> scoreParameters();
ScoreOptions scoreOptionsOf(const Settings& settings);

/// The values that leave all that is particular to one file to that file.
Settings settingsForAnyScore();

/// In the order of ColumnRole.
const std::vector<Choice>& columnRoleChoices();
/// As the setting has them: "onset,end,hz".
std::string formatColumns(const std::vector<ColumnRole>& columns);

} // namespace tessera
