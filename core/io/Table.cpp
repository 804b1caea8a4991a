#include "core/io/Table.h"

#include <algorithm>

namespace tessera {
namespace {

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

/// A spreadsheet's error cell begins like a comment, but its row must not vanish.
std::string_view withoutComment(std::string_view line) {
    const std::size_t mark = std::min(line.find('#'), line.size());
    for (const char* error : {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
        if (line.substr(mark).starts_with(error)) {
            return line;
        }
    }
    return line.substr(0, mark);
}

/// Where semicolons or tabs separate the fields, a comma is a decimal mark.
std::vector<std::string> fieldsOf(std::string_view line) {
    line = withoutComment(line);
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

} // namespace

std::vector<TableRow> parseTable(std::string_view bytes) {
    const std::string whole = plainText(bytes);
    std::vector<TableRow> rows;
    std::string_view text = whole;
    for (Index line = 1; !text.empty(); ++line) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        if (std::vector<std::string> fields = fieldsOf(text.substr(0, end)); !fields.empty()) {
            rows.push_back({line, std::move(fields)});
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return rows;
}

} // namespace tessera
