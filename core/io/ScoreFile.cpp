#include "core/io/ScoreFile.h"

#include "core/base/Text.h"
#include "core/io/Midi.h"

#include <algorithm>
#include <cmath>

namespace tessera {
namespace {

constexpr Index mostScoreBytes = 16'000'000;
constexpr Index mostDrums = 64;

/// Without a byte-order mark, and with \n alone for a line's end.
std::string plainText(std::string_view bytes) {
    // In a spreadsheet's UTF-16, all that we read is ASCII between zeros.
    const bool wide = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
    bytes.remove_prefix(bytes.starts_with("\xef\xbb\xbf") ? 3 : 2 * static_cast<std::size_t>(wide));
    std::string text;
    char previous = 0;
    for (const char letter : bytes) {
        if (wide && letter == 0) {
            continue;
        }
        if (letter != '\n' || previous != '\r') {
            text += letter == '\r' ? '\n' : letter;
        }
        previous = letter;
    }
    return text;
}

std::vector<std::string> split(std::string_view line, std::string_view separators) {
    std::vector<std::string> fields(1);
    bool quoted = false;
    for (const char letter : line) {
        if (letter == '"') {
            quoted = !quoted;
        } else if (!quoted && separators.find(letter) != std::string::npos) {
            fields.emplace_back();
        } else if (letter != ' ' || !fields.back().empty()) {
            fields.back() += letter == ',' ? '.' : letter;
        }
    }
    for (std::string& field : fields) {
        field.erase(field.find_last_not_of(" \t") + 1);
    }
    return fields;
}

/// Where semicolons or tabs separate the fields, a comma is a decimal mark.
std::vector<std::string> fieldsOf(std::string_view line) {
    line = line.substr(0, std::min(line.find('#'), line.size()));
    line = line.substr(0, line.find_last_not_of(" \t") + 1);
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    const auto has = [line](std::string_view marks) { return line.find_first_of(marks) != std::string::npos; };
    const bool byComma = has(",") && !has(";\t");
    std::vector<std::string> fields = split(line, byComma ? "," : (has(";\t") ? ";\t" : " "));
    // Several spaces or tabs are one gap. An empty cell between commas or semicolons is a cell.
    if (!byComma && !has(";")) {
        std::erase(fields, "");
    }
    while (!fields.empty() && fields.back().empty()) {
        fields.pop_back();
    }
    return fields;
}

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

void addRow(Score& score, const std::vector<std::string>& fields) {
    constexpr Interval times{0, 1e6};
    if (fields.size() == 2 && score.notes.empty()) {
        score.hits.push_back({numberIn(fields[0], "onset", times), drumIn(fields[1])});
    } else if (fields.size() == 3 && score.hits.empty()) {
        score.notes.push_back({numberIn(fields[0], "onset", times), numberIn(fields[1], "pitch", {0, 127}),
                               numberIn(fields[2], "duration", times)});
    } else {
        throw Error(join("it has ", formatCount(static_cast<double>(fields.size()), "field"),
                         score == Score() ? "" : ", unlike the rows before it"));
    }
}

Score parseRows(std::string_view text) {
    Score score;
    bool mayBeHeader = true;
    for (Index line = 1; !text.empty(); ++line) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        const std::vector<std::string> fields = fieldsOf(text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
        const auto startsLikeANumber = [](const std::string& field) {
            return field.find_first_of("0123456789.-") == 0;
        };
        if (fields.empty() || (std::exchange(mayBeHeader, false) && std::ranges::none_of(fields, startsLikeANumber))) {
            continue;
        }
        try {
            addRow(score, fields);
        } catch (const Error& failure) {
            throw Error(join("in line ", line, " ", failure.what()));
        }
    }
    return score;
}

} // namespace

Score parseScore(std::string_view bytes) {
    Score score = bytes.starts_with("MThd") ? parseMidi(bytes) : parseRows(plainText(bytes));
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
