#pragma once

#include "core/base/Index.h"

#include <span>

// The inner loops of matrix products, in the widest vectors that the processor has.
// A cell of a result depends on its own row and column only, never on how the work was divided.
namespace tessera::kernels {

/// Columns are padded to a multiple of this, the widest vector.
/// A packed matrix is a series of panels this tall, each stored column by column.
constexpr Index paddingRows = 16;

constexpr Index padded(Index rows) {
    return divideRoundingUp(rows, paddingRows) * paddingRows;
}

/// out = a · b. `a` is packed, `rows` (padded) by `inner`. `b` lists where its columns start. `out` is column-major.
void multiplyPacked(const float* a, Index rows, Index inner, std::span<const float* const> b, float* out);

/// One column of a matrix, and how much of it to take.
struct Term {
    const float* column;
    float weight;
};

/// out[i] += Σ term.weight · term.column[i], summed in the same order as multiplyPacked does.
void addTerms(std::span<const Term> terms, std::span<float> out);

/// `from` is `rows` by `columns`, and its columns start `fromStride` apart. Those of `out` have no gap between them.
void transpose(const float* from, Index fromStride, Index rows, Index columns, float* out);

/// Σ a[i] · b[i]; `count` is padded.
float dot(const float* a, const float* b, Index count);

} // namespace tessera::kernels
