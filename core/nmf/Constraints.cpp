#include "core/nmf/Constraints.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"
#include "core/nmf/Product.h"

namespace tessera {
namespace {

/// Eq. 3 and 4.
void restrictRepetition(const Matrix& activations, Index frame, const Constraints& constraints, std::span<float> out) {
    const Range neighbours = Range{frame, frame + 1}.widened(constraints.repetitionFrames, {0, activations.n_cols});
    std::vector<const float*> rivals;
    rivals.reserve(neighbours.size());
    for (Index other = neighbours.begin; other < neighbours.end; ++other) {
        if (other != frame) {
            rivals.push_back(activations.colptr(other));
        }
    }
    Vector nearby;
    if (constraints.repetitionRows > 0) {
        const Range columns = constraints.repetitionIsCross ? Range{frame, frame + 1} : neighbours;
        const Vector largest = arma::max(activations.cols(columns.begin, columns.end - 1), 1);
        nearby.set_size(largest.n_elem);
        for (Index row = 0; row < largest.n_elem; ++row) {
            const Range rows = Range{row, row + 1}.widened(constraints.repetitionRows, {0, largest.n_elem});
            nearby[row] = kernels::largest(columnOf(largest, 0).subspan(rows.begin, rows.size()));
        }
        rivals.push_back(nearby.memptr());
    }
    kernels::suppressUnlessLargest(activations.colptr(frame), rivals, constraints.keep, out);
}

/// Eq. 5.
void restrictPolyphony(std::span<float> column, const Constraints& constraints) {
    if (constraints.polyphony == 0 || constraints.polyphony >= column.size()) {
        return;
    }
    const Vector weighted =
        constraints.rankWeights ? Vector(Vector(column.data(), column.size()) % *constraints.rankWeights) : Vector();
    const std::span<const float> ranks = weighted.empty() ? column : columnOf(weighted, 0);
    std::vector<std::pair<Index, float>> winners;
    winners.reserve(constraints.polyphony);
    for (const Index row : indexesOfLargest(ranks, constraints.polyphony)) {
        winners.emplace_back(row, column[row]);
    }
    kernels::scale(column.data(), constraints.keep, column);
    for (const auto& [row, value] : winners) {
        column[row] = value;
    }
}

/// Eq. 6, for one column of `polyphonic` and the rows of one piece.
void enhanceContinuity(const Matrix& polyphonic, Index column, const Constraints& constraints, Range piece,
                       std::span<float> out) {
    const Index reach = constraints.continuityFrames;
    std::copy_n(polyphonic.colptr(column) + piece.begin, piece.size(), out.data() + piece.begin);
    for (Index i = 1; i <= reach && i < piece.size(); ++i) {
        if (column >= i) {
            kernels::add(polyphonic.colptr(column - i) + piece.begin, out.subspan(piece.begin + i, piece.size() - i));
        }
        if (column + i < polyphonic.n_cols && !(constraints.continuityIsEven && i == reach)) {
            kernels::add(polyphonic.colptr(column + i) + piece.begin + i, out.subspan(piece.begin, piece.size() - i));
        }
    }
}

/// A value that at least `count` of `values` reach, and few more: the count-th largest among the largest of some
/// groups.
float floorOfLargest(std::span<const float> values, Index count) {
    const Index groups = std::min<Index>(kernels::padded(2 * count), values.size());
    std::vector<float> largest(values.data(), values.data() + groups);
    for (Index first = groups; first < values.size(); first += groups) {
        kernels::raiseTo(&values[first], {largest.data(), std::min(groups, values.size() - first)});
    }
    const auto floor = largest.begin() + static_cast<std::ptrdiff_t>(count - 1);
    std::ranges::nth_element(largest, floor, std::greater());
    return *floor;
}

} // namespace

std::vector<Index> indexesOfLargest(std::span<const float> values, Index count) {
    count = std::min<Index>(count, values.size());
    std::vector<Index> best;
    if (count == 0) {
        return best;
    }
    best.reserve(2 * count);
    const float floor = floorOfLargest(values, count);
    for (Index next = 0; (next += kernels::findAbove(values.subspan(next), floor)) < values.size(); ++next) {
        best.push_back(next);
    }
    for (Index next = 0; best.size() < count && next < values.size(); ++next) {
        if (values[next] == floor) {
            best.push_back(next);
        }
    }
    std::ranges::nth_element(
        best, std::ranges::next(best.begin(), static_cast<std::ptrdiff_t>(count), best.end()),
        [values](Index a, Index b) { return values[a] > values[b] || (values[a] == values[b] && a < b); });
    best.resize(count);
    return best;
}

Range pieceAround(Index row, Index rows, const Constraints& constraints) {
    return constraints.pieces ? *std::ranges::upper_bound(*constraints.pieces, row, {}, &Range::end) : Range{0, rows};
}

Matrix constrainColumns(const Matrix& activations, Range columns, const Constraints& constraints) {
    const Range needed = columns.widened(constraints.continuityFrames, {0, activations.n_cols});
    Matrix polyphonic = unfilledMatrix(activations.n_rows, needed.size());
    for (Index column = 0; column < needed.size(); ++column) {
        restrictRepetition(activations, needed.begin + column, constraints, columnOf(polyphonic, column));
        restrictPolyphony(columnOf(polyphonic, column), constraints);
    }
    if (constraints.continuityFrames == 0) {
        return polyphonic;
    }

    const std::vector<Range> onePiece{{0, activations.n_rows}};
    Matrix continuous = unfilledMatrix(activations.n_rows, columns.size());
    for (Index column = 0; column < columns.size(); ++column) {
        for (const Range& piece : constraints.pieces ? *constraints.pieces : onePiece) {
            enhanceContinuity(polyphonic, columns.begin - needed.begin + column, constraints, piece,
                              columnOf(continuous, column));
        }
    }
    return continuous;
}

Matrix constrain(const Matrix& activations, const Constraints& constraints, Context& context,
                 const BlockUpdate& update) {
    Matrix result = unfilledMatrix(activations.n_rows, activations.n_cols);
    context.forEachBlock({0, activations.n_cols}, columnsPerBlock, [&](Range columns) {
        Matrix block = constrainColumns(activations, columns, constraints);
        if (update) {
            update(block, columns.begin);
        }
        std::copy(block.begin(), block.end(), result.colptr(columns.begin));
    });
    return result;
}

} // namespace tessera
