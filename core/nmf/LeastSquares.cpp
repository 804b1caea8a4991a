#include "core/nmf/LeastSquares.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"

namespace tessera {
namespace {

/// Blocks are long enough that adding them up costs little. They are all alike and come in fours, so that no core
/// waits for another.
Index blockColumnsFor(Index columns) {
    constexpr Index mostColumns = 320;
    return kernels::padded(divideRoundingUp(columns, 4 * divideRoundingUp(columns, 4 * mostColumns)));
}

Columns columnsIn(const Matrix& matrix, Range columns) {
    Columns some{matrix.n_rows};
    for (Index column = columns.begin; column < columns.end; ++column) {
        some.starts.push_back(matrix.colptr(column));
    }
    return some;
}

Matrix transposeOfColumns(const Matrix& matrix, Range columns) {
    Matrix transposed = unfilledMatrix(columns.size(), matrix.n_rows);
    kernels::transpose(matrix.colptr(columns.begin), matrix.n_rows, matrix.n_rows, columns.size(), transposed.memptr());
    return transposed;
}

/// The sum of padded products, without the padding.
Matrix sumOfBlocks(const std::vector<Matrix>& blocks, Index rows) {
    Matrix sum(arma::size(blocks.front()));
    for (const Matrix& block : blocks) {
        kernels::add(block.memptr(), {sum.memptr(), sum.n_elem});
    }
    return sum.head_rows(rows);
}

} // namespace

LeastSquares::LeastSquares(SharedMatrix target)
    : target_(std::move(target)), blockColumns_(blockColumnsFor(target_->n_cols)) {}

std::shared_ptr<const LeastSquares::Blocks> LeastSquares::blocks(Context& context) const {
    return blocks_.get([&] {
        Blocks made;
        for (Index first = 0; first < target_->n_cols; first += blockColumns_) {
            const Columns block = columnsIn(*target_, {first, std::min(first + blockColumns_, target_->n_cols)});
            made.upright.emplace_back(block);
            made.transposed.push_back(PackedMatrix::transposeOf(block, context));
        }
        return made;
    });
}

Deconvolution::Terms LeastSquares::templateTerms(const Factors& factors, Context& context) const {
    const Matrix& templates = *factors.templates;
    const auto packed = blocks(context);
    std::vector<Matrix> numerators(packed->upright.size());
    std::vector<Matrix> overlaps(packed->upright.size());
    context.forEachBlock({0, target_->n_cols}, blockColumns_, [&](Range columns) {
        const Index block = columns.begin / blockColumns_;
        const Matrix transposed = transposeOfColumns(*factors.activations, columns);
        numerators[block] = packed->upright[block].times(transposed);
        overlaps[block] = PackedMatrix(columnsIn(*factors.activations, columns)).times(transposed);
    });
    return {
        sumOfBlocks(numerators, templates.n_rows),
        PackedMatrix(columnsOf(templates)).times(sumOfBlocks(overlaps, templates.n_cols)).head_rows(templates.n_rows)};
}

void LeastSquares::forTermsOfActivations(
    const Factors& factors, Context& context,
    const std::function<void(Range columns, const Deconvolution::Terms&)>& use) const {
    const Matrix& templates = *factors.templates;
    const Index rank = templates.n_cols;
    const auto packed = blocks(context);
    const Matrix transposed = transposeOfColumns(templates, {0, rank});
    const Matrix overlaps = PackedMatrix(columnsOf(transposed)).times(templates).head_rows(rank);
    const PackedMatrix packedOverlaps(columnsOf(overlaps));
    context.forEachBlock({0, target_->n_cols}, blockColumns_, [&](Range columns) {
        const Matrix product = packed->transposed[columns.begin / blockColumns_].times(templates);
        Deconvolution::Terms terms{unfilledMatrix(rank, columns.size()),
                                   packedOverlaps.times(columnsIn(*factors.activations, columns)).head_rows(rank)};
        kernels::transpose(product.memptr(), product.n_rows, columns.size(), rank, terms.numerator.memptr());
        use(columns, terms);
    });
}

Deconvolution::Terms LeastSquares::activationTerms(const Factors& factors, Context& context) const {
    Deconvolution::Terms whole{Matrix(arma::size(*factors.activations)), Matrix(arma::size(*factors.activations))};
    forTermsOfActivations(factors, context, [&whole](Range columns, const Deconvolution::Terms& terms) {
        whole.numerator.cols(columns.begin, columns.end - 1) = terms.numerator;
        whole.denominator.cols(columns.begin, columns.end - 1) = terms.denominator;
    });
    return whole;
}

Matrix LeastSquares::updatedActivations(const Factors& factors, Context& context) const {
    const Matrix& before = *factors.activations;
    Matrix after = unfilledMatrix(before.n_rows, before.n_cols);
    forTermsOfActivations(factors, context, [&](Range columns, const Deconvolution::Terms& terms) {
        kernels::multiplyByRatio(before.colptr(columns.begin), terms.numerator.memptr(), terms.denominator.memptr(),
                                 {after.colptr(columns.begin), terms.numerator.n_elem});
    });
    return after;
}

} // namespace tessera
