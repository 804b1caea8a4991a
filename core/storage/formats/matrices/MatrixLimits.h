#pragma once

#include "core/base/Error.h"
#include "core/base/Index.h"

// What every reader of a matrix refuses, and how.
namespace tessera {

constexpr Index mostMatrixCells = 50'000'000;
constexpr Index mostTableBytes = 64'000'000;
constexpr Index mostFilesOfMatrix = 20'000;
constexpr Index mostCountedWords = mostMatrixCells / mostFilesOfMatrix;

/// Content that is no usable matrix. Whoever knows where it came from makes the user's message of it.
class BadMatrix : public Error {
public:
    BadMatrix(const std::string& cause, std::string whatToDo) : Error(cause), advice(std::move(whatToDo)) {}

    std::string advice;
};

/// Throws a BadMatrix for a matrix with no cells or too many.
void requireMatrixSize(Index rows, Index columns);

/// Throws a BadMatrix unless the updates can work with `value`. `place` is such as "row 2, column 3".
[[noreturn]] void refuseCell(const std::string& place, double value);
bool isUsableCell(double value);

} // namespace tessera
