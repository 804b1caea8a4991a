#include "core/storage/formats/scores/ScoreTable.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/formats/scores/Names.h"
#include "core/storage/formats/scores/Titles.h"

#include <algorithm>
#include <map>
#include <span>

namespace tessera::scores {
namespace {

using Rows = std::span<const TableRow>;

bool hasNumber(const TableRow& row) {
    return std::ranges::any_of(row.fields, [](const std::string& field) { return quantityIn(field).has_value(); });
}

/// Whether it names when something plays, and one more thing about it.
bool isKnownHeader(const TableRow& row) {
    Index known = 0;
    bool namesTime = false;
    for (const std::string& field : row.fields) {
        const std::optional<ColumnRole> role = understandTitle(field).role;
        known += role ? 1 : 0;
        namesTime = namesTime || role == ColumnRole::Onset;
    }
    return !hasNumber(row) && row.fields.size() > 1 && (namesTime || known > 1);
}

bool holdsUnits(const TableRow& row) {
    return std::ranges::all_of(row.fields, isUnitAlone);
}

bool namesSound(const TableRow& row) {
    return std::ranges::any_of(row.fields,
                               [](const std::string& field) { return pitchNamed(field) || drumNamed(field); });
}

/// The column in which most rows have their first number. Throws an Error when none has one.
Index usualFirstNumber(Rows rows) {
    std::map<Index, Index> counts;
    for (const TableRow& row : rows) {
        const auto first =
            std::ranges::find_if(row.fields, [](const auto& field) { return quantityIn(field).has_value(); });
        if (!row.isComment && first != row.fields.end()) {
            ++counts[static_cast<Index>(first - row.fields.begin())];
        }
    }
    if (counts.empty()) {
        throw Error("it holds no notes");
    }
    return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

/// The rows begin under a known header that has only a title's few lines above it, or else with the first line that
/// has a number where most have.
Index firstRowOf(Rows rows) {
    const Index column = usualFirstNumber(rows);
    auto first = std::ranges::find_if(
        rows, [column](const TableRow& row) { return !row.isComment && quantityIn(row.field(column)); });
    constexpr std::ptrdiff_t mostTitleLines = 3;
    const auto limit = std::ranges::next(first, mostTitleLines + 1, rows.end());
    const auto isHeader = [](const TableRow& row) { return !row.isComment && isKnownHeader(row); };
    for (auto line = rows.begin(); line != limit; ++line) {
        // A header that comes again among the rows is from a second file that was appended.
        if (isHeader(*line) && (line < first || std::none_of(rows.begin(), line, isHeader))) {
            first = std::find_if(line + 1, rows.end(), [](const TableRow& row) {
                return !row.isComment && !isKnownHeader(row) && !holdsUnits(row);
            });
        }
    }
    return static_cast<Index>(first - rows.begin());
}

/// A header's fields, each over its column of `rows`.
std::vector<std::string> alignedTitles(const TableRow& header, const std::vector<TableRow>& rows, Index width) {
    std::vector<std::string> titles = header.fields;
    // Tabs that align the titles, or that follow the # of a comment, leave empty fields.
    if (titles.size() > width) {
        std::erase(titles, "");
    }
    if (titles.size() > width) {
        titles = rejoinTitles(titles);
    }
    // R numbers its rows, and gives that column no title.
    if (titles.size() + 1 == width && rows.size() > 1 && rows[0].field(0) == "1" && rows[1].field(0) == "2" &&
        rows.back().field(0) == join(rows.size())) {
        titles.insert(titles.begin(), "row");
    }
    return titles;
}

/// Of the lines above the rows, the nearest that is a header. A comment must fit the columns, since it may be prose.
std::vector<std::string> titlesAmong(Rows above, const std::vector<TableRow>& rows, Index width) {
    if (above.size() > 1 && holdsUnits(above.back()) && isKnownHeader(above[above.size() - 2])) {
        std::vector<std::string> titles = alignedTitles(above[above.size() - 2], rows, width);
        for (Index place = 0; place < titles.size(); ++place) {
            titles[place] += join(" ", above.back().field(place));
        }
        return titles;
    }
    for (Index count = above.size(); count > 0; --count) {
        if (const auto& line = above[count - 1]; isKnownHeader(line)) {
            std::vector<std::string> titles = alignedTitles(line, rows, width);
            if (!line.isComment || titles.size() == width) {
                return titles;
            }
        }
    }
    const bool hasOtherHeader =
        !above.empty() && !above.back().isComment && !hasNumber(above.back()) && above.back().fields.size() == width;
    return hasOtherHeader ? above.back().fields : std::vector<std::string>();
}

} // namespace

ScoreTable findScoreTable(std::string_view bytes) {
    std::vector<TableRow> lines = parseTable(bytes);
    // Audacity gives a label's frequencies on a line of their own.
    std::erase_if(lines, [](const TableRow& line) { return line.fields.front() == "\\"; });
    const Rows above = Rows(lines).first(firstRowOf(lines));
    ScoreTable table;
    for (const TableRow& line : above) {
        const bool mayBeRow = line.fields.size() > 1 && !isKnownHeader(line) && !holdsUnits(line) && namesSound(line);
        if (!line.isComment && (hasNumber(line) || mayBeRow)) {
            table.skippedLines.push_back(line.line);
        }
    }
    Index width = 0;
    for (TableRow& line : std::span(lines).subspan(above.size())) {
        if (line.isComment || isKnownHeader(line)) {
            continue;
        }
        if (hasNumber(line)) {
            width = std::max<Index>(width, line.fields.size());
            table.rows.push_back(std::move(line));
        } else {
            table.skippedLines.push_back(line.line);
        }
    }
    if (table.rows.empty()) {
        throw Error("it holds no notes");
    }
    table.titles = titlesAmong(above, table.rows, width);
    // No score has use for more, and every further column would be examined in every row.
    constexpr Index mostColumns = 64;
    table.titles.resize(std::min(width, mostColumns));
    return table;
}

std::optional<Quantity> quantityIn(std::string_view field) {
    if (const auto number = numberInField(field)) {
        return Quantity{*number};
    }
    if (const std::size_t colon = field.rfind(':'); colon != std::string::npos && std::ranges::count(field, ':') < 3) {
        // What stands before the last colon counts minutes, in the same way.
        const auto minutes = quantityIn(field.substr(0, colon));
        const auto seconds = numberInField(field.substr(colon + 1));
        if (minutes && seconds && !field.starts_with('-') && *seconds >= 0 && *seconds < 60) {
            return Quantity{60 * minutes->value + *seconds, Quantity::Unit::Seconds};
        }
        return std::nullopt;
    }
    const std::size_t end = field.find_last_of("0123456789") + 1;
    std::string unit = lowerCase(std::string(field.substr(end)));
    std::erase(unit, ' ');
    const auto number = numberInField(field.substr(0, end));
    if (number && unit == "hz") {
        return Quantity{*number, Quantity::Unit::Hertz};
    }
    if (number && (unit == "s" || unit == "sec" || unit == "ms")) {
        return Quantity{unit == "ms" ? *number / 1000 : *number, Quantity::Unit::Seconds};
    }
    return std::nullopt;
}

} // namespace tessera::scores
