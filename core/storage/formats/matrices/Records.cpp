#include "core/storage/formats/matrices/Records.h"

#include "core/base/PlainText.h"
#include "core/base/Text.h"
#include "core/storage/formats/matrices/MatrixLimits.h"

#include <algorithm>

namespace tessera {
namespace {

/// As NumPy writes its header. A "#" alone may be a label.
bool isCommentLine(std::string_view line) {
    return line.starts_with("# ");
}

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

/// The first lines that hold cells, without what stands in quotes.
std::vector<std::string> sampleLines(std::string_view text) {
    constexpr std::size_t wanted = 20;
    std::vector<std::string> lines;
    while (!text.empty() && lines.size() < wanted) {
        if (const std::string_view line = takeLine(text); !withoutBlanks(line).empty() && !isCommentLine(line)) {
            std::string& kept = lines.emplace_back();
            bool quoted = false;
            for (const char letter : line) {
                quoted = quoted != (letter == '"');
                kept.append(quoted ? 0 : 1, letter);
            }
        }
    }
    return lines;
}

/// As in "0,5 1,5", where the commas are decimal marks.
bool hasSpaceBetweenDigits(const std::string& line) {
    const auto isDigit = [](char letter) { return letter >= '0' && letter <= '9'; };
    const std::size_t comma = line.find(',');
    const std::size_t space = line.find(' ', comma);
    return space != std::string::npos && space + 1 < line.size() && isDigit(line[space - 1]) &&
           isDigit(line[space + 1]) && line.find_first_not_of("0123456789, ", comma) == std::string::npos;
}

char separatorOfTable(std::string_view text) {
    const std::vector<std::string> lines = sampleLines(text);
    const auto inMostLines = [&lines](const auto& holds) {
        return 2 * std::ranges::count_if(lines, holds) > std::ssize(lines);
    };
    for (const char separator : {'\t', ';', '|', ','}) {
        if (inMostLines([separator](const std::string& line) { return line.find(separator) != std::string::npos; })) {
            return separator == ',' && inMostLines(hasSpaceBetweenDigits) ? ' ' : separator;
        }
    }
    return ' ';
}

} // namespace

Records::Records(std::string_view text) : rest_(text), separator_(separatorOfTable(text)) {
    // Excel's way to name the separator.
    if (const std::size_t quote = text.starts_with('"') ? 1 : 0;
        text.size() > quote + 4 && lowerCase(std::string(text.substr(quote, 4))) == "sep=") {
        separator_ = text[quote + 4];
        takeLine(rest_);
    }
}

bool Records::next() {
    while (!rest_.empty()) {
        ++number_;
        if (isCommentLine(rest_)) {
            takeLine(rest_);
            continue;
        }
        readRow();
        if (!std::ranges::all_of(fields_, &std::string::empty)) {
            return true;
        }
    }
    return false;
}

void Records::skipSpaces() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(separator_ == '\t' ? " " : blanks), rest_.size()));
}

void Records::readRow() {
    fields_.clear();
    for (bool more = true; more;) {
        fields_.push_back(takeField());
        skipSpaces();
        more = !rest_.empty() && rest_.front() != '\n';
        rest_.remove_prefix(rest_.empty() || (more && separator_ == ' ') ? 0 : 1);
    }
}

std::string Records::takeField() {
    skipSpaces();
    std::string field;
    // Two quotes in a row stand for one, so each round takes one quoted stretch.
    for (bool again = false; rest_.starts_with('"'); again = true) {
        const std::size_t end = rest_.find('"', 1);
        if (end == std::string_view::npos) {
            throw BadMatrix(join("row ", number_, " opens a quotation mark that is never closed"), "Close it.");
        }
        field.append(again ? 1 : 0, '"').append(rest_.substr(1, end - 1));
        rest_.remove_prefix(end + 1);
    }
    const auto* const end = std::ranges::find_if(rest_, [this](char letter) {
        return letter == separator_ || letter == '\n' || (separator_ == ' ' && letter == '\t');
    });
    field.append(rest_.begin(), end);
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.begin()));
    return std::string(withoutBlanks(field));
}

} // namespace tessera
