#include "core/storage/formats/matrices/TableSurvey.h"

#include "core/base/Text.h"
#include "core/storage/formats/Table.h"
#include "core/storage/formats/matrices/MatrixLimits.h"

#include <algorithm>
#include <functional>
#include <span>

namespace tessera {
namespace {

using Edge = std::vector<std::string>;

bool isWord(const std::string& field) {
    return !meansMissing(field) && !numberInField(field);
}

Index lengthWithoutEmptyEnd(const Edge& fields) {
    return static_cast<Index>(fields.rend() -
                              std::find_if_not(fields.rbegin(), fields.rend(), std::mem_fn(&std::string::empty)));
}

/// A stray word among numbers is a mistake to report, and no label. The corner may belong to the other edge.
bool isMostlyWords(const Edge& edge) {
    const auto rest = std::span(edge).subspan(1);
    const auto words = std::ranges::count_if(rest, isWord);
    const auto numbers =
        std::ranges::count_if(edge, [](const std::string& field) { return numberInField(field).has_value(); });
    return words > numbers;
}

/// Whether the cells after the corner are rising numbers within `bounds`, by steps of at most `largestStep`.
bool rises(const Edge& edge, Interval bounds, double largestStep) {
    std::optional<double> last;
    for (const std::string& field : std::span(edge).subspan(1)) {
        const std::optional<double> number = parseNumber(field);
        if (!number || field.find_first_not_of("0123456789") != std::string::npos || *number < bounds.low ||
            *number > bounds.high || (last && (*number <= *last || *number > *last + largestStep))) {
            return false;
        }
        last = number;
    }
    return edge.size() > 2;
}

bool countsUp(const Edge& edge) {
    return rises(edge, {0, static_cast<double>(edge.size() - 1)}, 1);
}

bool listsYears(const Edge& edge) {
    return rises(edge, {1500, 2200}, 100);
}

/// Whether the only mark in `field` has three digits after it and could be grouping thousands, as in "1,234".
bool couldGroupThousands(std::string_view field, std::size_t mark) {
    return field.size() - mark == 4 && mark >= 1 && mark <= 3 && field.front() != '0' &&
           field.find_first_not_of("0123456789") == mark &&
           field.find_first_not_of("0123456789", mark + 1) == std::string_view::npos;
}

} // namespace

bool meansMissing(const std::string& field) {
    return field.empty() || field == "NA" || field == "NaN" || field == "nan";
}

TableSurvey::TableSurvey(Records records) : commaSeparates_(records.separator() == ',') {
    Edge first;
    while (first.empty() && records.next()) {
        const bool isTitle = lengthWithoutEmptyEnd(records.fields()) == 1 && isWord(records.fields().front());
        first = isTitle ? Edge() : records.fields();
    }
    firstRow_ = records.number();
    requireMatrixSize(1, first.size());
    leftEdge_ = {first.front()};
    columns_ = lengthWithoutEmptyEnd(first);
    std::ranges::for_each(first, [this](const std::string& field) { noteDecimalMark(field); });
    while (records.next()) {
        const Edge& fields = records.fields();
        if (rows() == 1 && fields.size() == first.size() + 1 && !fields.back().empty() &&
            std::ranges::all_of(first, isWord)) {
            first.insert(first.begin(), "");
            leftEdge_ = {""};
            ++columns_;
        }
        // A separator after the last cell of only some rows changes nothing.
        if (fields.size() < lengthWithoutEmptyEnd(first) || lengthWithoutEmptyEnd(fields) > first.size()) {
            throw BadMatrix(join("row ", records.number(), " has ",
                                 formatCount(static_cast<double>(fields.size()), "cell"), " and row ", firstRow_,
                                 " has ", first.size()),
                            "Give every row the same number. A missing value is an empty cell.");
        }
        leftEdge_.push_back(fields.front());
        columns_ = std::max(columns_, lengthWithoutEmptyEnd(fields));
        std::ranges::for_each(fields, [this](const std::string& field) { noteDecimalMark(field); });
    }
    topEdge_ = std::move(first);
    topEdge_.resize(columns_);
}

void TableSurvey::noteDecimalMark(const std::string& field) {
    const std::size_t mark = field.find_last_of(".,");
    if (mark == std::string::npos) {
        return;
    }
    if (doubtful_.empty() && field[mark] == ',' && couldGroupThousands(field, mark)) {
        doubtful_ = field;
    }
    bool& seen = field[mark] == '.' ? hasDecimalPoint_ : hasDecimalComma_;
    seen = seen || (field.find(field[mark]) == mark && !couldGroupThousands(field, mark) && numberInField(field));
}

std::optional<double> TableSurvey::numberIn(std::string field) const {
    if (const std::size_t mark = field.find_first_of(".,");
        mark != std::string::npos && couldGroupThousands(field, mark)) {
        const bool groups = field[mark] == '.' ? hasDecimalComma_ && !hasDecimalPoint_
                                               : !hasDecimalComma_ && (hasDecimalPoint_ || commaSeparates_);
        field.erase(mark, groups ? 1 : 0);
    }
    return numberInField(field);
}

std::optional<std::string> TableSurvey::doubtAboutCommas() const {
    if (doubtful_.empty() || hasDecimalComma_ || hasDecimalPoint_) {
        return std::nullopt;
    }
    return join("Numbers such as ", inQuotes(doubtful_), " are read as ", numberIn(doubtful_).value(),
                ". If that is wrong, write them with a decimal point and with no other mark.");
}

TableLabels TableSurvey::guessLabels(std::vector<std::string>& warnings) const {
    const std::string& corner = topEdge_.front();
    const TableLabels worded{isMostlyWords(leftEdge_) || (rows() == 1 && isWord(corner)), isMostlyWords(topEdge_)};
    // An empty corner beside one edge of words leaves room for another edge, even if that holds numbers.
    if ((worded.rows && worded.columns) || (corner.empty() && (worded.rows || worded.columns))) {
        return {true, true};
    }
    const auto warn = [&warnings](const std::string& what) {
        warnings.push_back(what + " If that is wrong, say which edges are labels with --labels.");
    };
    if (!numberInField(corner) && countsUp(topEdge_) && countsUp(leftEdge_)) {
        warn("The first row and the first column count upwards, so they are taken for labels.");
        return {true, true};
    }
    if (isWord(corner) && (worded.rows ? listsYears(topEdge_) : worded.columns && listsYears(leftEdge_))) {
        warn(join("The first ", worded.rows ? "row" : "column", " looks like years, so it is taken for labels."));
        return {true, true};
    }
    if (worded.columns && rows() > 4 && countsUp(leftEdge_)) {
        warn("The first column counts upwards, and is taken for data.");
    }
    return worded;
}

} // namespace tessera
