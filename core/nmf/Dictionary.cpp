#include "core/nmf/Dictionary.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"

namespace tessera {

Dictionary::Dictionary(SharedMatrix templates, Context& context)
    : templates_(std::move(templates)),
      aligned_(unfilledMatrix(kernels::padded(templates_->n_rows), templates_->n_cols)), columns_(columnsOf(aligned_)),
      reciprocalSums_(templates_->n_cols), packed_(columnsOf(*templates_), context),
      packedTranspose_(PackedMatrix::transposeOf(columnsOf(*templates_), context)) {
    context.forEachBlock({0, aligned_.n_cols}, 256, [&](Range block) {
        for (Index k = block.begin; k < block.end; ++k) {
            const std::span<const float> column = columnOf(*templates_, k);
            std::fill(std::ranges::copy(column, aligned_.colptr(k)).out, aligned_.end_col(k), 0.0F);
            reciprocalSums_[k] = 1 / (kernels::sum(column) + kernels::tiny);
        }
    });
}

Matrix Dictionary::model(const Matrix& activations, Context& context) const {
    return multiply({templates_->n_rows, columns_.starts}, activations, context, &packed_);
}

void Dictionary::update(Matrix& block, const Matrix& target, Index firstFrame) const {
    Index liveCells = 0;
    for (Index m = 0; m < block.n_cols; ++m) {
        liveCells += kernels::zeroBelow(columnOf(block, m), negligibleShare * kernels::largest(columnOf(block, m)));
    }
    const bool sparse = isSparse(liveCells, block.n_elem);

    Matrix ratio = sparse ? sparseProduct(columns_, block) : packed_.times(block);
    for (Index m = 0; m < block.n_cols; ++m) {
        kernels::divide(target.colptr(firstFrame + m), ratio.colptr(m), columnOf(ratio, m).first(target.n_rows));
    }

    if (sparse) {
        // Row by row, so that each template is fetched once.
        for (Index k = 0; k < block.n_rows; ++k) {
            for (Index m = 0; m < block.n_cols; ++m) {
                if (float& cell = block.at(k, m); cell > 0) {
                    cell *= kernels::dot(aligned_.colptr(k), ratio.colptr(m), ratio.n_rows) * reciprocalSums_[k];
                }
            }
        }
        return;
    }
    Matrix factors = packedTranspose_.times(ratio);
    for (Index m = 0; m < block.n_cols; ++m) {
        kernels::multiply(factors.colptr(m), reciprocalSums_.memptr(), columnOf(factors, m).first(block.n_rows));
        kernels::multiply(factors.colptr(m), block.colptr(m), columnOf(block, m));
    }
}

} // namespace tessera
