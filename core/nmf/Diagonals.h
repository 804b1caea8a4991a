#pragma once

#include "core/nmf/Activations.h"

// Finds and measures the diagonals of an activation matrix.
namespace tessera {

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

Sparsity measureSparsity(const Activations& activations, Context& context);

} // namespace tessera
