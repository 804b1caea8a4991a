#include "core/io/ScoreFile.h"

#include "core/base/Text.h"
#include "core/io/Midi.h"
#include "core/io/Table.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace tessera {
namespace {

constexpr Index mostScoreBytes = 16'000'000;
constexpr Index mostDrums = 64;

double numberIn(const std::string& field, const std::string& name, Interval range) {
    const auto number = parseNumber(field);
    if (!number || *number < range.low || *number > range.high) {
        throw Error(join("the ", name, " is not a number from ", range.low, " to ", range.high));
    }
    return *number;
}

Index drumIn(const std::string& field) {
    const auto bare = [](std::string name) {
        std::erase_if(name, [](char letter) { return letter == '-' || letter == ' ' || letter == '_'; });
        return lowerCase(name);
    };
    for (Index drum = 0; drum < Score::drumNames.size(); ++drum) {
        if (bare(field) == bare(Score::drumNames.at(drum))) {
            return drum;
        }
    }
    const double number = parseNumber(field).value_or(0);
    if (number < 1 || number > mostDrums || number != std::floor(number)) {
        throw Error(join("the drum is not kick, snare, hi-hat or a whole number from 1 to ", mostDrums));
    }
    return static_cast<Index>(number) - 1;
}

/// Which fields of a row are the onset and the drum, or the onset, the pitch and the duration.
struct ScoreColumns {
    /// Empty for all of them, in that order.
    std::vector<Index> places;
    bool endForDuration = false;

    [[nodiscard]] bool fit(const std::vector<std::string>& fields) const {
        return std::ranges::all_of(places, [&fields](Index place) { return place < fields.size(); });
    }

    [[nodiscard]] std::vector<std::string> pickFrom(const std::vector<std::string>& fields) const {
        if (!fit(fields)) {
            throw Error("it has fewer fields than the header");
        }
        std::vector<std::string> picked;
        std::ranges::transform(places, std::back_inserter(picked), [&fields](Index place) { return fields[place]; });
        return places.empty() ? fields : picked;
    }
};

ScoreColumns columnsNamedIn(const std::vector<std::string>& header) {
    const auto placeOf = [&header](std::initializer_list<std::string_view> words) {
        const auto isNamed = [words](const std::string& field) {
            return std::ranges::any_of(words, [name = lowerCase(field)](auto word) { return name.starts_with(word); });
        };
        return static_cast<Index>(std::ranges::find_if(header, isNamed) - header.begin());
    };
    const Index onset = placeOf({"onset", "start", "time"});
    const Index pitch = placeOf({"pitch", "midi", "note"});
    for (const ScoreColumns& columns :
         {ScoreColumns{{onset, pitch, placeOf({"dur", "length"})}},
          ScoreColumns{{onset, pitch, placeOf({"end", "offset"})}, true}, ScoreColumns{{onset, placeOf({"drum"})}}}) {
        if (columns.fit(header)) {
            return columns;
        }
    }
    return {};
}

void addRow(Score& score, const std::vector<std::string>& fields, bool endForDuration) {
    constexpr Interval times{0, 1e6};
    if (fields.size() == 2 && score.notes.empty()) {
        score.hits.push_back({numberIn(fields[0], "onset", times), drumIn(fields[1])});
    } else if (fields.size() == 3 && score.hits.empty()) {
        const double onset = numberIn(fields[0], "onset", times);
        score.notes.push_back({onset, numberIn(fields[1], "pitch", {0, 127}),
                               endForDuration ? numberIn(fields[2], "end", {onset, times.high}) - onset
                                              : numberIn(fields[2], "duration", times)});
    } else {
        throw Error(join("it has ", formatCount(static_cast<double>(fields.size()), "field"),
                         score == Score() ? "" : ", unlike the rows before it"));
    }
}

Score parseRows(std::span<const TableRow> rows) {
    const auto startsLikeANumber = [](const std::string& field) { return field.find_first_of("0123456789.-") == 0; };
    ScoreColumns columns;
    if (!rows.empty() && std::ranges::none_of(rows.front().fields, startsLikeANumber)) {
        columns = columnsNamedIn(rows.front().fields);
        rows = rows.subspan(1);
    }
    // Where spaces separate, a name of two words makes the header longer than its rows.
    if (!rows.empty() && !columns.fit(rows.front().fields)) {
        columns.places.clear();
    }
    Score score;
    for (const TableRow& row : rows) {
        try {
            addRow(score, columns.pickFrom(row.fields), columns.endForDuration);
        } catch (const Error& failure) {
            throw Error(join("in line ", row.line, " ", failure.what()));
        }
    }
    return score;
}

} // namespace

Score parseScore(std::string_view bytes) {
    Score score = bytes.starts_with("MThd") ? parseMidi(bytes) : parseRows(parseTable(bytes));
    if (score == Score()) {
        throw Error("it holds no notes");
    }
    return score;
}

Score readScore(const InputFile& file) {
    const std::string bytes = file.readAll(mostScoreBytes, "score");
    try {
        return parseScore(bytes);
    } catch (const Error& failure) {
        throw FileError(file.path(), failure.what(),
                        "Give rows of “onset drum” or “onset pitch duration”, or a MIDI file.");
    }
}

std::string scoreToText(const Score& score) {
    std::string text = score.notes.empty() ? "onset\tdrum\n" : "onset\tpitch\tduration\n";
    for (const Score::Hit& hit : score.hits) {
        text += join(hit.onsetSeconds, "\t", hit.drum + 1, "\n");
    }
    for (const Score::Note& note : score.notes) {
        text += join(note.onsetSeconds, "\t", note.pitch, "\t", note.seconds, "\n");
    }
    return text;
}

} // namespace tessera
