#include "core/nmf/Diagonals.h"

#include "core/kernels/Cells.h"
#include "core/nmf/Constraints.h"

namespace tessera {
namespace {

constexpr float audibleShare = 0.1F;
constexpr Index leadingCellsPerColumn = 10;

double meanOf(Index total, Index count) {
    return count == 0 ? 0 : static_cast<double>(total) / static_cast<double>(count);
}

} // namespace

Diagonal diagonalThrough(const Matrix& activations, Cell cell, Range piece) {
    const float least = audibleShare * activations(cell.row, cell.column);
    // A step before row or column 0 wraps around, and so lands outside too.
    const auto belongs = [&](Index row, Index column) {
        return piece.contains(row) && column < activations.n_cols && activations(row, column) > least;
    };
    Diagonal diagonal{cell, 1};
    while (belongs(diagonal.first.row - 1, diagonal.first.column - 1)) {
        diagonal = {{diagonal.first.row - 1, diagonal.first.column - 1}, diagonal.frames + 1};
    }
    while (belongs(diagonal.first.row + diagonal.frames, diagonal.first.column + diagonal.frames)) {
        ++diagonal.frames;
    }
    return diagonal;
}

Sparsity measureSparsity(const Activations& activations, Context& context) {
    arma::uvec audibleCells(activations.frames());
    std::vector<std::vector<Index>> leadingRows(activations.frames());
    context.forEachBlock({0, activations.frames()}, 64, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            const std::span<const float> column = columnOf(activations.values(), frame);
            audibleCells[frame] = kernels::countAbove(column, audibleShare * kernels::largest(column));
            leadingRows[frame] = indexesOfLargest(column, std::min(audibleCells[frame], leadingCellsPerColumn));
            for (Index& row : leadingRows[frame]) {
                row = activations.rowOf(row, frame);
            }
        }
    });

    Index cells = 0;
    Index diagonals = 0;
    for (Index frame = 0; frame < activations.frames(); ++frame) {
        for (const Index row : leadingRows[frame]) {
            const bool continues = frame > 0 && std::ranges::count(leadingRows[frame - 1], row - 1) > 0;
            diagonals += continues ? 0 : 1;
            ++cells;
        }
    }
    return {meanOf(arma::accu(audibleCells), arma::accu(audibleCells > 0)), meanOf(cells, diagonals)};
}

} // namespace tessera
