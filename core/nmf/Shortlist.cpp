#include "core/nmf/Shortlist.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"
#include "core/nmf/Dictionary.h"

namespace tessera {
namespace {

constexpr Index framesPerBlock = 32;

/// One column of a state at a time, spread over all rows of H, where finding a cell is a plain look-up.
class SpreadColumn {
public:
    SpreadColumn(const arma::umat& rows, const Matrix& state, Range frames)
        : rows_(rows), state_(state), cells_(rows.cols(frames.begin, frames.end - 1).max() + 1), frame_(frames.begin) {}

    void moveTo(Index frame) {
        for (Index place = 0; place < rows_.n_rows; ++place) {
            cells_[rows_(place, frame_)] = 0;
        }
        frame_ = frame;
        for (Index place = 0; place < rows_.n_rows; ++place) {
            cells_[rows_(place, frame)] = state_(place, frame);
        }
    }

    [[nodiscard]] float at(Index row) const { return row < cells_.n_elem ? cells_[row] : 0; }

private:
    const arma::umat& rows_;
    const Matrix& state_;
    Vector cells_;
    Index frame_;
};

/// Calls visit(frame, other, column) for each frame of `block` and each other within `reach`, from left to right.
template <typename Visit>
void forEachNeighbour(const arma::umat& rows, const Matrix& state, Range block, Index reach, const Visit& visit) {
    const Range others = block.widened(reach, {0, rows.n_cols});
    SpreadColumn column(rows, state, others);
    for (Index other = others.begin; other < others.end; ++other) {
        column.moveTo(other);
        const Range frames = Range{other, other + 1}.widened(reach, {0, rows.n_cols});
        for (Index frame = std::max(frames.begin, block.begin); frame < std::min(frames.end, block.end); ++frame) {
            visit(frame, other, column);
        }
    }
}

/// Makes a matrix a column at a time, on all cores.
template <typename Make>
Matrix byFrame(Index rows, Index frames, Context& context, const Make& make) {
    Matrix result = unfilledMatrix(rows, frames);
    context.forEachBlock({0, frames}, framesPerBlock, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            result.col(frame) = make(frame);
        }
    });
    return result;
}

Vector weightedSum(const Columns& left, const arma::umat& rows, const Matrix& weights, Index frame) {
    std::vector<kernels::Term> terms;
    for (Index place = 0; place < rows.n_rows; ++place) {
        if (weights(place, frame) != 0) {
            terms.push_back({left.starts[rows(place, frame)], weights(place, frame)});
        }
    }
    Vector sum(left.rows);
    kernels::addTerms(terms, columnOf(sum, 0));
    return sum;
}

/// Eq. 3 and 4, for the columns of `block`.
Matrix withoutRepetition(const arma::umat& rows, const Matrix& activations, Range block,
                         const Constraints& constraints) {
    Matrix rivals(rows.n_rows, block.size());
    forEachNeighbour(rows, activations, block, constraints.repetitionFrames,
                     [&](Index frame, Index /*other*/, const SpreadColumn& column) {
                         for (Index place = 0; place < rows.n_rows; ++place) {
                             float& rival = rivals(place, frame - block.begin);
                             rival = std::max(rival, column.at(rows(place, frame)));
                         }
                     });
    Matrix result = activations.cols(block.begin, block.end - 1);
    result.elem(arma::find(result < rivals)) *= constraints.keep;
    return result;
}

/// Eq. 6, for the columns of `block`.
Matrix withContinuity(const arma::umat& rows, const Matrix& polyphonic, Range block, const Constraints& constraints) {
    std::vector<Range> pieces(rows.n_rows * block.size());
    std::transform(rows.begin_col(block.begin), rows.end_col(block.end - 1), pieces.begin(),
                   [&](Index row) { return pieceAround(row, ~Index{0}, constraints); });
    Matrix sums(rows.n_rows, block.size());
    forEachNeighbour(rows, polyphonic, block, constraints.continuityFrames,
                     [&](Index frame, Index other, const SpreadColumn& column) {
                         for (Index place = 0, cell = (frame - block.begin) * rows.n_rows; place < rows.n_rows;
                              ++place, ++cell) {
                             // A row under zero wraps around, and so lands outside too.
                             const Index row = rows(place, frame) + other - frame;
                             sums[cell] += pieces[cell].contains(row) ? column.at(row) : 0;
                         }
                     });
    return sums;
}

/// Eq. 5, for one column.
Vector withPolyphony(const Vector& column, const arma::uvec& rows, const Constraints& constraints) {
    if (constraints.polyphony == 0) {
        return column;
    }
    const Vector ranks = constraints.rankWeights ? Vector(column % constraints.rankWeights->elem(rows)) : column;
    Vector result = constraints.keep * column;
    for (const Index place : indexesOfLargest(columnOf(ranks, 0), constraints.polyphony)) {
        result[place] = column[place];
    }
    return result;
}

} // namespace

Shortlist Shortlist::find(const Matrix& templates, const Matrix& target, Index places, const Constraints& rules,
                          Context& context) {
    places = std::min(places, templates.n_cols);
    Shortlist list{arma::umat(places, target.n_cols), Matrix(places, target.n_cols)};
    const PackedMatrix transposed = PackedMatrix::transposeOf(columnsOf(templates), context);
    const Constraints diagonals{.continuityFrames = rules.continuityFrames, .pieces = rules.pieces};
    const Range all{0, target.n_cols};
    context.forEachReporting("Listing the best frames", divideRoundingUp(all.end, columnsPerBlock), [&](Index number) {
        const Range block{number * columnsPerBlock, std::min((number + 1) * columnsPerBlock, all.end)};
        const Range needed = block.widened(rules.continuityFrames, all);
        Matrix frames = target.cols(needed.begin, needed.end - 1);
        frames.each_col([](Vector& frame) { frame /= std::sqrt(arma::dot(frame, frame)) + 1e-20F; });
        const Matrix cosines = transposed.times(frames).head_rows(templates.n_cols);
        Matrix sums = constrainColumns(cosines, {block.begin - needed.begin, block.end - needed.begin}, diagonals);
        if (rules.rankWeights) {
            sums.each_col() %= arma::sqrt(*rules.rankWeights);
        }
        for (Index column = 0; column < sums.n_cols; ++column) {
            const arma::uvec best = arma::sort(arma::uvec(indexesOfLargest(columnOf(sums, column), places)));
            list.rows.col(block.begin + column) = best;
            list.similarities.col(block.begin + column) =
                sums.elem(best + column * sums.n_rows) / static_cast<float>(2 * rules.continuityFrames + 1);
        }
    });
    return list;
}

Matrix Shortlist::constrain(const Matrix& activations, const Constraints& constraints, Context& context) const {
    Matrix polyphonic = unfilledMatrix(rows.n_rows, rows.n_cols);
    context.forEachBlock({0, rows.n_cols}, framesPerBlock, [&](Range block) {
        const Matrix unrepeated = withoutRepetition(rows, activations, block, constraints);
        for (Index frame = block.begin; frame < block.end; ++frame) {
            polyphonic.col(frame) = withPolyphony(unrepeated.col(frame - block.begin), rows.col(frame), constraints);
        }
    });
    Matrix continuous = unfilledMatrix(rows.n_rows, rows.n_cols);
    context.forEachBlock({0, rows.n_cols}, framesPerBlock, [&](Range block) {
        continuous.cols(block.begin, block.end - 1) = withContinuity(rows, polyphonic, block, constraints);
    });
    return continuous;
}

Matrix Shortlist::update(Matrix activations, const Columns& templates, const Vector& templateSums, const Matrix& target,
                         Context& context) const {
    return byFrame(rows.n_rows, rows.n_cols, context, [&](Index frame) {
        const std::span<float> column = columnOf(activations, frame);
        kernels::zeroBelow(column, Dictionary::negligibleShare * kernels::largest(column));
        Vector ratio = weightedSum(templates, rows, activations, frame);
        kernels::divide(target.colptr(frame), ratio.memptr(), columnOf(ratio, 0));
        Vector next(rows.n_rows);
        for (Index place = 0; place < rows.n_rows; ++place) {
            if (const Index row = rows(place, frame); column[place] > 0) {
                next[place] = column[place] * kernels::dot(templates.starts[row], ratio.memptr(), ratio.n_elem) /
                              (templateSums[row] + kernels::tiny);
            }
        }
        return next;
    });
}

Matrix Shortlist::multiply(const Columns& left, const Matrix& weights, Context& context) const {
    return byFrame(left.rows, rows.n_cols, context,
                   [&](Index frame) { return weightedSum(left, rows, weights, frame); });
}

} // namespace tessera
