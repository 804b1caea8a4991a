#include "core/storage/formats/Table.h"

#include "core/base/Text.h"

#include "core/base/PlainText.h"
#include <algorithm>
#include <array>
#include <set>

namespace tessera {
namespace {

std::vector<std::string> splitFields(std::string_view line, char separator) {
    std::vector<std::string> fields(1);
    bool quoted = false;
    for (const char letter : line) {
        if (letter == '"') {
            quoted = !quoted;
        } else if (!quoted && letter == separator) {
            fields.emplace_back();
        } else {
            fields.back() += letter;
        }
    }
    for (std::string& field : fields) {
        const bool inApostrophes = field.size() > 1 && field.starts_with('\'') && field.ends_with('\'');
        field = std::string(withoutBlanks(inApostrophes ? field.substr(1, field.size() - 2) : field));
    }
    return fields;
}

/// A spreadsheet's error cell begins like a comment, but its row must not vanish.
bool startsComment(std::string_view text) {
    const std::array errors{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
    return (text.starts_with('#') || text.starts_with('%') || text.starts_with("//")) &&
           std::ranges::none_of(errors, [text](const char* error) { return text.starts_with(error); });
}

/// The # of a sharp follows a letter, and that of a title such as "Note #" comes before a separator.
std::string_view withoutRemark(std::string_view line) {
    bool quoted = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        quoted = quoted != (line[at] == '"');
        if (!quoted && at > 0 && line[at] == '#' &&
            std::string_view(" \t,;0123456789").find(line[at - 1]) != std::string::npos &&
            line.find_first_of(",;\t", at) != at + 1 && startsComment(line.substr(at))) {
            return line.substr(0, at);
        }
    }
    return line;
}

/// As in "0,5 60 0,25".
bool hasDecimalCommasBetweenSpaces(std::string_view line) {
    const std::vector<std::string> words = splitFields(withoutBlanks(line), ' ');
    return words.size() > 1 && std::ranges::all_of(words, [](const std::string& word) {
               return word.find(',') == std::string::npos ||
                      (std::ranges::count(word, ',') == 1 && word.find('.') == std::string::npos &&
                       !word.starts_with(',') && !word.ends_with(',') && numberInField(word));
           });
}

char separatorOf(std::string_view line) {
    line = withoutBlanks(line);
    for (const char separator : {'\t', ';', '|'}) {
        if (splitFields(line, separator).size() > 1) {
            return separator;
        }
    }
    return splitFields(line, ',').size() > 1 && !hasDecimalCommasBetweenSpaces(line) ? ',' : ' ';
}

struct SplitLine {
    TableRow row;
    char separator = ' ';
};

std::vector<SplitLine> splitLines(std::string_view text) {
    std::vector<SplitLine> lines;
    char declared = 0;
    for (Index number = 1; !text.empty(); ++number) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        // Excel's way to name the separator.
        if (const Index quote = line.starts_with('"') ? 1 : 0;
            lines.empty() && line.size() > quote + 4 && lowerCase(std::string(line.substr(quote, 4))) == "sep=") {
            declared = line[quote + 4];
            continue;
        }
        const bool isComment = startsComment(withoutBlanks(line));
        line = isComment
                   ? line.substr(std::min(line.find_first_not_of("#%/", line.find_first_not_of(blanks)), line.size()))
                   : withoutRemark(line);
        if (!withoutBlanks(line).empty()) {
            const char separator = declared != 0 ? declared : separatorOf(line);
            lines.push_back({{number, splitFields(line, separator), isComment}, separator});
        }
    }
    return lines;
}

/// A program writes as many tabs in every line, so two in a row enclose an empty cell. A person uses them to align.
bool tabsAlign(const std::vector<SplitLine>& lines) {
    const auto isNumber = [](const std::string& field) { return numberInField(field).has_value(); };
    std::set<Index> widths;
    for (const auto& [row, separator] : lines) {
        if (separator == '\t' && !row.isComment && std::ranges::any_of(row.fields, isNumber)) {
            widths.insert(row.fields.size());
        }
    }
    return widths.size() > 1;
}

} // namespace

std::vector<TableRow> parseTable(std::string_view bytes) {
    std::vector<SplitLine> lines = splitLines(plainText(bytes));
    const bool aligned = tabsAlign(lines);
    std::vector<TableRow> rows;
    for (auto& [row, separator] : lines) {
        if (separator == ' ' || (separator == '\t' && aligned)) {
            std::erase(row.fields, "");
        }
        while (!row.fields.empty() && row.fields.back().empty()) {
            row.fields.pop_back();
        }
        if (!row.fields.empty()) {
            rows.push_back(std::move(row));
        }
    }
    return rows;
}

std::optional<double> numberInField(std::string_view field) {
    if (const auto plain = parseNumber(field)) {
        return plain;
    }
    std::string text(field.substr(field.starts_with('+') || field.starts_with('\'') ? 1 : 0));
    const std::size_t last = text.find_last_of(".,");
    const std::size_t decimalMark = last != std::string::npos && text.find(text[last]) == last ? last : text.size();
    std::string digits;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const bool groups = at > 0 && at < decimalMark && (decimalMark - at) % 4 == 0 &&
                            std::string_view(".,' ").find(text[at]) != std::string::npos;
        if (!groups) {
            digits += at == decimalMark ? '.' : text[at];
        }
    }
    return parseNumber(digits);
}

} // namespace tessera
