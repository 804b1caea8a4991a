#include "core/storage/formats/matrices/MatrixLimits.h"

#include "core/base/Text.h"

namespace tessera {
namespace {

/// The updates work in single precision, and the Euclidean ones add up products of such numbers.
constexpr double largestCell = 1e12;

} // namespace

void requireMatrixSize(Index rows, Index columns) {
    if (rows == 0 || columns == 0) {
        throw BadMatrix("it holds no numbers", "Give a table with at least one.");
    }
    if (rows > mostMatrixCells / columns) {
        throw BadMatrix(join("it makes a matrix of ", std::to_string(rows), " × ", std::to_string(columns),
                             " cells, and the limit is ", mostMatrixCells / 1'000'000, " million"),
                        "Use a part of it.");
    }
}

bool isUsableCell(double value) {
    return value >= 0 && value <= largestCell;
}

void refuseCell(const std::string& place, double value) {
    if (value < 0) {
        throw BadMatrix(join(place, " is negative (", formatSignificant(value, 6), ")"),
                        "NMF needs numbers of zero or more.");
    }
    throw BadMatrix(join(place, " is larger than the limit of ", largestCell), "Divide the whole matrix by a number.");
}

} // namespace tessera
