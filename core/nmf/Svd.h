#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

namespace tessera {

/// A ≈ left · diag(values) · right, which no matrix of the same rank beats in the Euclidean sense.
struct Svd {
    /// Orthonormal columns. The cell of each that is furthest from zero is positive.
    Matrix left;
    /// Falling. The vectors of a value of zero mean nothing.
    Vector values;
    /// Orthonormal rows.
    Matrix right;
};

/// The `rank` largest singular values with their vectors, or as many as the matrix has rows or columns. It is exact
/// where either side is 512 or less. For a larger matrix it searches a subspace (Halko, Martinsson and Tropp, 2011),
/// whose approximation is very nearly as close.
Svd truncatedSvd(const Matrix& matrix, Index rank, Context& context);

} // namespace tessera
