#include "core/nmf/SparseRules.h"

#include "core/kernels/Products.h"

namespace tessera {
namespace {

constexpr Index framesPerSparseBlock = 32;

/// Looks up the cells of one frame, for rows that are asked for in rising order.
class RisingLookup {
public:
    RisingLookup(const arma::umat& rows, const Matrix& values, Index frame)
        : row_(rows.colptr(frame)), end_(row_ + rows.n_rows), value_(values.colptr(frame)) {}

    float at(Index row) {
        while (row_ != end_ && *row_ < row) {
            ++row_;
            ++value_;
        }
        return row_ != end_ && *row_ == row ? *value_ : 0;
    }

private:
    const Index* row_;
    const Index* end_;
    const float* value_;
};

/// Makes a matrix a column at a time, on all cores.
template <typename Make>
Matrix byFrame(Index rows, Index frames, Context& context, const Make& make) {
    Matrix result = unfilledMatrix(rows, frames);
    context.forEachBlock({0, frames}, framesPerSparseBlock, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            result.col(frame) = make(frame);
        }
    });
    return result;
}

/// Eq. 3 and 4, for one frame.
Vector withoutRepetition(const arma::umat& rows, const Matrix& activations, Index frame,
                         const Constraints& constraints) {
    Vector rivals(rows.n_rows);
    const Range others = Range{frame, frame + 1}.widened(constraints.repetitionFrames, {0, rows.n_cols});
    for (Index other = others.begin; other < others.end; ++other) {
        RisingLookup column(rows, activations, other);
        for (Index place = 0; place < rows.n_rows; ++place) {
            rivals[place] = std::max(rivals[place], column.at(rows.at(place, frame)));
        }
    }
    Vector result = activations.col(frame);
    for (Index place = 0; place < rows.n_rows; ++place) {
        result[place] *= result[place] < rivals[place] ? constraints.keep : 1;
    }
    return result;
}

/// Eq. 5, for one frame.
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

/// Eq. 6, for one frame.
Vector withContinuity(const arma::umat& rows, const Matrix& polyphonic, Index frame, const Constraints& constraints) {
    std::vector<Range> pieces(rows.n_rows);
    std::transform(rows.begin_col(frame), rows.end_col(frame), pieces.begin(),
                   [&](Index row) { return pieceAround(row, ~Index{0}, constraints); });
    Vector sums(rows.n_rows);
    const Range others = Range{frame, frame + 1}.widened(constraints.continuityFrames, {0, rows.n_cols});
    for (Index other = others.begin; other < others.end; ++other) {
        RisingLookup column(rows, polyphonic, other);
        for (Index place = 0; place < rows.n_rows; ++place) {
            // A row under zero wraps around, and so lands outside its piece too.
            const Index row = rows.at(place, frame) + other - frame;
            sums[place] += pieces[place].contains(row) ? column.at(row) : 0;
        }
    }
    return sums;
}

} // namespace

Matrix constrainListed(const arma::umat& rows, const Matrix& activations, const Constraints& constraints,
                       Context& context) {
    const Matrix polyphonic = byFrame(rows.n_rows, rows.n_cols, context, [&](Index frame) {
        return withPolyphony(withoutRepetition(rows, activations, frame, constraints), rows.col(frame), constraints);
    });
    return byFrame(rows.n_rows, rows.n_cols, context,
                   [&](Index frame) { return withContinuity(rows, polyphonic, frame, constraints); });
}

Matrix multiplyListed(const Columns& left, const arma::umat& rows, const Matrix& weights, Context& context) {
    return byFrame(left.rows, rows.n_cols, context, [&](Index frame) {
        std::vector<kernels::Term> terms;
        for (Index place = 0; place < rows.n_rows; ++place) {
            if (weights(place, frame) != 0) {
                terms.push_back({left.starts[rows(place, frame)], weights(place, frame)});
            }
        }
        Vector sum(left.rows);
        kernels::addTerms(terms, columnOf(sum, 0));
        return sum;
    });
}

} // namespace tessera
