#include "core/nmf/LeastSquares.h"

#include "core/kernels/Cells.h"

namespace tessera {
namespace {

/// A multiple of the kernels' padding, and long enough that adding up the blocks costs little.
constexpr Index columnsPerPackedBlock = 320;

Matrix columnsIn(const Matrix& matrix, Range columns) {
    return matrix.cols(columns.begin, columns.end - 1);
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

std::shared_ptr<const LeastSquares::Blocks> LeastSquares::blocks(Context& context) const {
    return blocks_.get([&] {
        Blocks made;
        for (Index first = 0; first < target_->n_cols; first += columnsPerPackedBlock) {
            const Matrix block = columnsIn(*target_, {first, std::min(first + columnsPerPackedBlock, target_->n_cols)});
            made.upright.emplace_back(columnsOf(block));
            made.transposed.push_back(PackedMatrix::transposeOf(columnsOf(block), context));
        }
        return made;
    });
}

Deconvolution::Terms LeastSquares::templateTerms(const Factors& factors, Context& context) const {
    const Matrix& templates = *factors.templates;
    const auto packed = blocks(context);
    std::vector<Matrix> numerators(packed->upright.size());
    std::vector<Matrix> overlaps(packed->upright.size());
    context.forEachBlock({0, target_->n_cols}, columnsPerPackedBlock, [&](Range columns) {
        const Index block = columns.begin / columnsPerPackedBlock;
        const Matrix activations = columnsIn(*factors.activations, columns);
        const Matrix transposed = activations.t();
        numerators[block] = packed->upright[block].times(transposed);
        overlaps[block] = PackedMatrix(columnsOf(activations)).times(transposed);
    });
    return {
        sumOfBlocks(numerators, templates.n_rows),
        PackedMatrix(columnsOf(templates)).times(sumOfBlocks(overlaps, templates.n_cols)).head_rows(templates.n_rows)};
}

Deconvolution::Terms LeastSquares::activationTerms(const Factors& factors, Context& context) const {
    const Matrix& templates = *factors.templates;
    const Index rank = templates.n_cols;
    const auto packed = blocks(context);
    const Matrix transposed = templates.t();
    const Matrix overlaps = PackedMatrix(columnsOf(transposed)).times(templates).head_rows(rank);
    const PackedMatrix packedOverlaps(columnsOf(overlaps));
    Deconvolution::Terms terms{unfilledMatrix(rank, target_->n_cols), unfilledMatrix(rank, target_->n_cols)};
    context.forEachBlock({0, target_->n_cols}, columnsPerPackedBlock, [&](Range columns) {
        const Matrix product = packed->transposed[columns.begin / columnsPerPackedBlock].times(templates);
        terms.numerator.cols(columns.begin, columns.end - 1) = product.head_rows(columns.size()).t();
        terms.denominator.cols(columns.begin, columns.end - 1) =
            packedOverlaps.times(columnsIn(*factors.activations, columns)).head_rows(rank);
    });
    return terms;
}

} // namespace tessera
