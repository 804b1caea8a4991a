#include "core/storage/formats/matrices/MatrixCsv.h"

#include "core/base/Csv.h"
#include "core/base/Matrix.h"

#include <charconv>

namespace tessera {
namespace {

/// As a float, 0.1 needs one digit, and as the double of the same value it needs seventeen.
std::string shortestTextOf(float value) {
    std::array<char, 32> letters{};
    return {letters.data(), std::to_chars(letters.begin(), letters.end(), value).ptr};
}

} // namespace

std::vector<std::string> fieldsOfHeading(const LabelledMatrix& matrix) {
    std::vector<std::string> fields = matrix.columnNames;
    if (!fields.empty() && !matrix.rowNames.empty()) {
        fields.insert(fields.begin(), "");
    }
    return fields;
}

std::vector<std::string> fieldsOfRow(const LabelledMatrix& matrix, Index row) {
    std::vector<std::string> fields;
    if (!matrix.rowNames.empty()) {
        fields.push_back(matrix.rowNames[row]);
    }
    for (Index column = 0; column < matrix.values->n_cols; ++column) {
        const bool isMissing = matrix.known && matrix.known->at(row, column) == 0;
        fields.push_back(isMissing ? "" : shortestTextOf(matrix.values->at(row, column)));
    }
    return fields;
}

std::string matrixAsCsv(const LabelledMatrix& matrix) {
    std::string text = matrix.columnNames.empty() ? "" : csvLine(fieldsOfHeading(matrix));
    for (Index row = 0; row < matrix.values->n_rows; ++row) {
        text += csvLine(fieldsOfRow(matrix, row));
    }
    return text;
}

} // namespace tessera
