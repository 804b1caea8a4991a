#include "core/base/Matrix.h"
#include "core/base/PlainText.h"
#include "core/base/Text.h"
#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/formats/matrices/MatrixLimits.h"
#include "core/storage/formats/matrices/TableSurvey.h"

namespace tessera {
namespace {

/// Short enough for a message, and cut between letters.
std::string quotedStart(std::string_view field) {
    constexpr int mostLetters = 30;
    std::string_view rest = field;
    for (int letter = 0; letter < mostLetters && !rest.empty(); ++letter) {
        takeLetter(rest);
    }
    return inQuotes(join(onOneLine(std::string(field.substr(0, field.size() - rest.size()))), rest.empty() ? "" : "…"));
}

/// `column` counts from 0, and includes the labels.
float cellOf(const Records& row, Index column, const TableSurvey& survey, TableLabels labels) {
    const std::string& field = row.fields()[column];
    const std::optional<double> number = survey.numberIn(field);
    if (number && isUsableCell(*number)) {
        return static_cast<float>(*number) + 0.0F;
    }
    const std::string place =
        join("row ", row.number(), labels.rows ? " (" + quotedStart(row.fields().front()) + ")" : "", ", column ",
             column + 1, labels.columns ? " (" + quotedStart(survey.topEdge()[column]) + ")" : "");
    if (number) {
        refuseCell(place, *number);
    }
    throw BadMatrix(join(place, " holds ", quotedStart(field), ", which is not a number"),
                    "Correct it, or leave it empty if the value is missing.");
}

void warnOfTotals(const std::vector<std::string>& names, const std::string& kind, std::vector<std::string>& warnings) {
    const std::string last = names.empty() ? "" : lowerCase(names.back());
    if (last == "total" || last == "totals" || last == "grand total" || last == "sum") {
        warnings.push_back(join("The last ", kind, ", ", inQuotes(names.back()),
                                ", is factorised like the others. Remove it if it only adds them up."));
    }
}

} // namespace

MatrixReading readTable(std::string_view bytes, std::optional<TableLabels> givenLabels, const Context& context) {
    const std::string text = plainText(bytes);
    if (text.find('\0') != std::string::npos) {
        throw BadMatrix("it is not a table of text, an NPY file or a PNG, JPEG, PGM or PPM image",
                        "From a spreadsheet, save it as CSV.");
    }
    Records records(text);
    const TableSurvey survey(records);
    MatrixReading reading;
    const TableLabels labels = givenLabels ? *givenLabels : survey.guessLabels(reading.warnings);
    const Index left = labels.rows ? 1 : 0;
    const Index rows = survey.rows() - (labels.columns ? 1 : 0);
    requireMatrixSize(rows, survey.columns() - left);

    if (labels.columns) {
        std::ranges::transform(std::span(survey.topEdge()).subspan(left),
                               std::back_inserter(reading.matrix.columnNames), onOneLine);
    }
    Matrix values(rows, survey.columns() - left);
    Matrix known(arma::size(values));
    for (Index row = 0; records.next();) {
        context.throwIfCancelled();
        const std::vector<std::string>& fields = records.fields();
        if (records.number() < survey.firstRow()) {
            reading.warnings.push_back(join("Row ", records.number(), " holds only ", quotedStart(fields.front()),
                                            ", which is taken for a title."));
        }
        if (records.number() < survey.firstRow() + (labels.columns ? 1 : 0)) {
            continue;
        }
        if (labels.rows) {
            reading.matrix.rowNames.push_back(onOneLine(fields.front()));
        }
        for (Index column = left; column < std::min<Index>(survey.columns(), fields.size()); ++column) {
            if (!meansMissing(fields[column])) {
                values(row, column - left) = cellOf(records, column, survey, labels);
                known(row, column - left) = 1;
            }
        }
        ++row;
    }
    if (const auto doubt = survey.doubtAboutCommas()) {
        reading.warnings.push_back(*doubt);
    }
    warnOfTotals(reading.matrix.rowNames, "row", reading.warnings);
    warnOfTotals(reading.matrix.columnNames, "column", reading.warnings);
    reading.matrix.values = share(std::move(values));
    reading.matrix.known = known.min() == 0 ? share(std::move(known)) : nullptr;
    return reading;
}

} // namespace tessera
