#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

// Finds and measures the diagonals of an activation matrix.
namespace tessera {

struct Cell {
    Index row = 0;
    Index column = 0;

    bool operator==(const Cell&) const = default;
};

struct Diagonal {
    Cell first;
    Index frames = 0;
};

/// The unbroken diagonal through `cell` that stays within 20 dB of it, and within the rows of `piece`.
Diagonal diagonalThrough(const Matrix& activations, Cell cell, Range piece);

struct Sparsity {
    /// The mean number of cells within 20 dB of their column's largest, over the columns that sound.
    double polyphony = 0;
    /// The mean length of the diagonals that such cells form. Only a column's ten largest count,
    /// or any dense matrix would seem to be made of long diagonals.
    double diagonalFrames = 0;
};

/// `rows` gives the row of H for each cell, where `activations` are over a shortlist.
Sparsity measureSparsity(const Matrix& activations, Context& context, const arma::umat* rows = nullptr);

} // namespace tessera
