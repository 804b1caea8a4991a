#include "core/nmf/Shortlist.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"

namespace tessera {
namespace {

constexpr Index framesPerBlock = 32;

/// Calls visit(place, otherPlace) wherever column `other` lists the row of column `frame` plus `offset`.
template <typename Visit>
void forEachShared(const arma::umat& rows, Index frame, Index other, Index offset, const Visit& visit) {
    Index theirs = 0;
    for (Index place = 0; place < rows.n_rows; ++place) {
        // A negative offset wraps around. A row that it takes below zero is then huge, and is skipped.
        const Index wanted = rows(place, frame) + offset;
        if (static_cast<std::int64_t>(wanted) < 0) {
            continue;
        }
        while (theirs + 1 < rows.n_rows && rows(theirs, other) < wanted) {
            ++theirs;
        }
        if (rows(theirs, other) == wanted) {
            visit(place, theirs);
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
    kernels::sumTerms(terms, {0, left.rows}, sum.memptr());
    return sum;
}

Vector withoutRepetitionOrPolyphony(const arma::umat& rows, const Matrix& activations, Index frame,
                                    const Constraints& constraints) {
    Vector rivals = activations.col(frame);
    const Range neighbours = Range{frame, frame + 1}.widened(constraints.repetitionFrames, {0, rows.n_cols});
    for (Index other = neighbours.begin; other < neighbours.end; ++other) {
        forEachShared(rows, frame, other, 0, [&](Index place, Index theirs) {
            rivals[place] = std::max(rivals[place], activations(theirs, other));
        });
    }
    Vector column = activations.col(frame);
    column.elem(arma::find(column < rivals)) *= constraints.keep;
    if (constraints.polyphony == 0) {
        return column;
    }
    const Vector ranks =
        constraints.rankWeights ? Vector(column % constraints.rankWeights->elem(rows.col(frame))) : column;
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
    const Matrix polyphonic = byFrame(rows.n_rows, rows.n_cols, context, [&](Index frame) {
        return withoutRepetitionOrPolyphony(rows, activations, frame, constraints);
    });
    return byFrame(rows.n_rows, rows.n_cols, context, [&](Index frame) {
        std::vector<Range> pieces(rows.n_rows);
        std::transform(rows.begin_col(frame), rows.end_col(frame), pieces.begin(),
                       [&](Index row) { return pieceAround(row, ~Index{0}, constraints); });
        Vector sum(rows.n_rows);
        const Range neighbours = Range{frame, frame + 1}.widened(constraints.continuityFrames, {0, rows.n_cols});
        for (Index other = neighbours.begin; other < neighbours.end; ++other) {
            forEachShared(rows, frame, other, other - frame, [&](Index place, Index theirs) {
                sum[place] += pieces[place].contains(rows(theirs, other)) ? polyphonic(theirs, other) : 0;
            });
        }
        return sum;
    });
}

Matrix Shortlist::update(Matrix activations, const Columns& templates, const Vector& templateSums, const Matrix& target,
                         Context& context) const {
    return byFrame(rows.n_rows, rows.n_cols, context, [&](Index frame) {
        const std::span<float> column = columnOf(activations, frame);
        kernels::zeroBelow(column, 1e-7F * kernels::largest(column));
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
