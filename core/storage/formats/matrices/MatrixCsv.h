#pragma once

#include "core/recipe/LabelledMatrix.h"

namespace tessera {

/// A matrix's rows as a table shows them: with its labels, and with empty cells for the missing ones.
std::vector<std::string> fieldsOfHeading(const LabelledMatrix& matrix);
std::vector<std::string> fieldsOfRow(const LabelledMatrix& matrix, Index row);

/// readMatrix gives the same numbers back.
std::string matrixAsCsv(const LabelledMatrix& matrix);

} // namespace tessera
