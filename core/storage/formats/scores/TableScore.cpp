#include "core/storage/formats/scores/TableScore.h"

#include "core/base/Text.h"
#include "core/base/Units.h"
#include "core/storage/formats/scores/Names.h"

#include <algorithm>
#include <set>

namespace tessera::scores {
namespace {

constexpr Index mostOwnDrums = 64;

[[noreturn]] void refuseField(const TableRow& row, Index place, const std::string& name, const std::string& wanted) {
    constexpr Index mostLetters = 40;
    const std::string_view field = row.field(place);
    throw Error(join("in line ", row.line, " the ", name,
                     field.empty()
                         ? " is missing"
                         : join(field.size() > mostLetters ? "" : " " + inQuotes(field), " is not ", wanted)));
}

/// Turns the rows into notes or hits, once the columns are known.
class RowReader {
public:
    RowReader(const ScoreTable& table, const ScoreOptions& options)
        : table_(table), options_(options), columns_(columnsOf(table)), layout_(layoutOf(columns_, options)),
          onsetPlace_(layout_.placeOf(ColumnRole::Onset).value_or(0)) {}

    ScoreReading read() {
        refuseGroupedThousands();
        reading_.score.countsSamples = options_.unitsPerSecond == 0 && unitOf(onsetPlace_) == TimeUnit::Samples;
        if (layout_.isGuess) {
            warn("does not say what its columns are, so they are read as ", formatColumns(layout_.roles),
                 ". To choose, give --score-columns.");
        }
        if (!table_.skippedLines.empty()) {
            warn("has ", formatCount(static_cast<double>(table_.skippedLines.size()), "line"),
                 " with no note, left out. The first is line ", table_.skippedLines.front(), ".");
        }
        if (const auto place = layout_.placeOf(ColumnRole::Drum)) {
            readHits(*place);
        } else {
            readNotes();
        }
        return std::move(reading_);
    }

private:
    template <typename... Parts>
    void warn(const Parts&... parts) {
        reading_.warnings.push_back(join(parts...));
    }

    /// A column of times that names no unit has that of the onsets.
    [[nodiscard]] TimeUnit unitOf(Index place) const {
        const TimeUnit own = columns_[place].title.unit;
        return own == TimeUnit::Unnamed ? columns_[onsetPlace_].title.unit : own;
    }

    /// 1,250 ms could be a little over one, or over a thousand. Only a score that is shorter than a second means the
    /// first.
    void refuseGroupedThousands() const {
        const TimeUnit unit = unitOf(onsetPlace_);
        if (unit != TimeUnit::Milliseconds && unit != TimeUnit::Samples && options_.unitsPerSecond < 1000) {
            return;
        }
        const auto isPlainAndLarge = [this](const TableRow& row) {
            return parseNumber(row.field(onsetPlace_)) >= 1000;
        };
        const auto mayBeGrouped = [this](const TableRow& row) {
            const std::string_view field = row.field(onsetPlace_);
            return field.size() > 4 && field.find_first_of(".,") == field.size() - 4 && numberInField(field) >= 1;
        };
        const auto doubtful = std::ranges::find_if(table_.rows, mayBeGrouped);
        if (doubtful != table_.rows.end() && std::ranges::none_of(table_.rows, isPlainAndLarge)) {
            throw Error(join("in line ", doubtful->line, " the onset ", inQuotes(doubtful->field(onsetPlace_)),
                             " may have its thousands grouped, which reads like a decimal mark"));
        }
    }

    /// In seconds, or in samples for a score that counts those.
    [[nodiscard]] double timeIn(const TableRow& row, Index place, const std::string& name) const {
        const std::optional<Quantity> time = quantityIn(row.field(place));
        if (!time || time->value < 0 || time->value > 1e15 || time->unit == Quantity::Unit::Hertz) {
            refuseField(row, place, name, "a time of 0 or more");
        }
        const TimeUnit unit = time->unit == Quantity::Unit::Seconds ? TimeUnit::Seconds : unitOf(place);
        if (options_.unitsPerSecond > 0 && time->unit == Quantity::Unit::None && unit == unitOf(onsetPlace_)) {
            return time->value / options_.unitsPerSecond;
        }
        if (unit == TimeUnit::Musical || (unit == TimeUnit::Samples) != reading_.score.countsSamples) {
            refuseTimes(join("the times under ", inQuotes(table_.titles[place]), " are in a unit of unknown length"));
        }
        return time->unit == Quantity::Unit::None && unit == TimeUnit::Milliseconds ? time->value / 1000 : time->value;
    }

    /// Empty for a rest. A frequency goes to the nearest key, or else each measured note would be a part of its own.
    static std::optional<double> pitchIn(const TableRow& row, Index place, bool inHertz) {
        const std::string_view field = row.field(place);
        const std::optional<Quantity> number = quantityIn(field);
        const std::string word = lowerCase(std::string(field));
        if (word == "rest" || word == "r" || (inHertz && (word == "nan" || (number && number->value <= 0)))) {
            return std::nullopt;
        }
        std::optional<double> pitch = pitchNamed(field);
        if (number) {
            pitch = inHertz ? std::round(hertzToMidi(number->value)) : number->value;
        }
        if (!pitch || *pitch < 0 || *pitch > 127) {
            refuseField(row, place, "pitch",
                        inHertz ? "a frequency from 8 to 12900 Hz" : "a note's name or a number from 0 to 127");
        }
        return pitch;
    }

    /// "Left" and "left" are one group, spelt as it first was. A bare number gets its column's title before it.
    std::string groupIn(const TableRow& row) {
        const auto place = layout_.placeOf(ColumnRole::Group);
        if (!place) {
            return {};
        }
        std::string name = onOneLine(std::string(row.field(*place)));
        if (parseNumber(name)) {
            name = join(table_.titles[*place].empty() ? "group" : onOneLine(table_.titles[*place]), " ", name);
        }
        return groups_.try_emplace(lowerCase(name), name).first->second;
    }

    void readNotes() {
        const auto hertz = layout_.placeOf(ColumnRole::Hertz);
        const Index pitchPlace = hertz.value_or(layout_.placeOf(ColumnRole::Pitch).value_or(0));
        const auto end = layout_.placeOf(ColumnRole::End);
        const auto duration = layout_.placeOf(ColumnRole::Duration);
        std::set<double> onsets;
        for (const TableRow& row : table_.rows) {
            const double onset = timeIn(row, onsetPlace_, "onset");
            onsets.insert(onset);
            const std::optional<double> pitch = pitchIn(row, pitchPlace, hertz.has_value());
            if (!pitch) {
                continue;
            }
            Score::Note note{onset, *pitch, duration ? timeIn(row, *duration, "duration") : 0};
            if (end && (note.seconds = timeIn(row, *end, "end") - onset) < 0) {
                refuseField(row, *end, "end", "after the onset");
            }
            note.group = groupIn(row);
            reading_.score.notes.push_back(note);
        }
        if (std::ranges::all_of(reading_.score.notes, [](const Score::Note& note) { return note.seconds == 0; })) {
            holdUntilNext(onsets);
        }
    }

    /// For points in time, such as those of a pitch track.
    void holdUntilNext(const std::set<double>& onsets) {
        const double usualGap = usualGapBetween({onsets.begin(), onsets.end()});
        for (Score::Note& note : reading_.score.notes) {
            const auto next = onsets.upper_bound(note.onsetSeconds);
            note.seconds = next == onsets.end() ? usualGap : *next - note.onsetSeconds;
        }
        warn("gives no durations, so each note lasts until the next begins.");
    }

    /// The number of the first drum, where numbers count the user's drums. Empty where they are General MIDI keys.
    std::optional<double> firstDrumNumber(const Column& column) {
        std::set<double> used;
        std::ranges::copy_if(column.numbers, std::inserter(used, used.end()),
                             [](double number) { return number >= 0; });
        // So many drums of one's own would use most of the numbers below too.
        if (column.median >= drumKeys.low && 2 * static_cast<double>(used.size()) < column.highest) {
            return std::nullopt;
        }
        if (used.contains(0)) {
            warn("counts its drums from 0, so 0 is taken for the kick, 1 for the snare and 2 for the hi-hat.");
        }
        return used.contains(0) ? 0 : 1;
    }

    void readHits(Index place) {
        const std::optional<double> first = firstDrumNumber(columns_[place]);
        const Interval numbers = first ? Interval{*first, *first + mostOwnDrums - 1} : Interval{drumKeys.low, 127};
        std::vector<std::pair<double, std::string>> named;
        std::map<std::string, std::string> unknown;
        for (const TableRow& row : table_.rows) {
            const double onset = timeIn(row, onsetPlace_, "onset");
            const std::string label(row.field(place));
            const double number = columns_[place].numbers[static_cast<Index>(&row - table_.rows.data())];
            if (number == std::floor(number) && number >= numbers.low && number <= numbers.high) {
                if (first) {
                    reading_.score.hits.push_back({onset, static_cast<Index>(number - *first)});
                } else {
                    named.emplace_back(onset, drumOnKey(static_cast<Index>(number)));
                }
            } else if (!std::isnan(number) || label.empty() || label.starts_with('#')) {
                refuseField(row, place, "drum",
                            join("a name or a whole number from ", numbers.low, " to ", numbers.high));
            } else {
                const std::optional<std::string> known = drumNamed(label);
                named.emplace_back(onset, known ? *known : unknown.try_emplace(lowerCase(label), label).first->second);
            }
        }
        warnOfUnknown(unknown);
        for (const auto& [onset, drum] : named) {
            addHit(reading_.score, onset, drum);
        }
    }

    void warnOfUnknown(const std::map<std::string, std::string>& labels) {
        if (labels.size() > mostOwnDrums) {
            throw Error(join("it names more than ", mostOwnDrums, " drums"));
        }
        if (!labels.empty()) {
            warn("names ", formatCount(static_cast<double>(labels.size()), "unknown drum"), ", such as ",
                 inQuotes(labels.begin()->second), ". Each is a part of its own.");
        }
    }

    const ScoreTable& table_;
    const ScoreOptions& options_;
    std::vector<Column> columns_;
    Layout layout_;
    Index onsetPlace_;
    ScoreReading reading_;
    /// By their names in lower case.
    std::map<std::string, std::string> groups_;
};

} // namespace

std::vector<Column> columnsOf(const ScoreTable& table) {
    std::vector<Column> columns;
    for (Index place = 0; place < table.columns(); ++place) {
        columns.emplace_back(table, place);
    }
    return columns;
}

ScoreReading readTable(const ScoreTable& table, const ScoreOptions& options) {
    return RowReader(table, options).read();
}

} // namespace tessera::scores
