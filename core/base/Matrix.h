#pragma once

#include "core/base/Memory.h"
#include "core/base/Shared.h"
#include "core/base/State.h"

#define ARMA_ALIEN_MEM_ALLOC_FUNCTION tessera::allocateAligned
#define ARMA_ALIEN_MEM_FREE_FUNCTION tessera::freeAligned
#include <armadillo>

#include <complex>
#include <memory>
#include <span>

namespace tessera {

static_assert(std::is_same_v<Index, arma::uword>);

using Vector = arma::fvec;
using Complex = std::complex<float>;
using ComplexMatrix = arma::cx_fmat;

/// A matrix whose every cell the caller is about to write.
inline Matrix unfilledMatrix(Index rows, Index columns) {
    return {rows, columns, arma::fill::none};
}

inline std::span<const float> columnOf(const Matrix& matrix, Index column) {
    return {matrix.memptr() + column * matrix.n_rows, matrix.n_rows};
}

inline std::span<float> columnOf(Matrix& matrix, Index column) {
    return {matrix.memptr() + column * matrix.n_rows, matrix.n_rows};
}

inline Index bytesOf(const Matrix& matrix) {
    return matrix.n_elem * sizeof(float);
}

template <typename Cell>
Allocation allocationOf(const arma::Mat<Cell>& matrix) {
    return {&matrix, static_cast<double>(matrix.n_elem * sizeof(Cell))};
}

} // namespace tessera
