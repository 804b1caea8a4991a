#include "core/nmf/Product.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"

#include <optional>

namespace tessera {

Columns columnsOf(const Matrix& matrix) {
    Columns columns{matrix.n_rows, {}};
    for (Index column = 0; column < matrix.n_cols; ++column) {
        columns.starts.push_back(matrix.colptr(column));
    }
    return columns;
}

PackedMatrix::PackedMatrix(Index rows, Index inner)
    : paddedRows_(kernels::padded(rows)), inner_(inner), cells_(unfilledMatrix(paddedRows_ * inner, 1)) {}

PackedMatrix::PackedMatrix(const Columns& matrix, Context& context) : PackedMatrix(matrix.rows, matrix.starts.size()) {
    // A stretch of columns at a time, which stays in the cache while every panel takes its rows.
    context.forEachBlock({0, inner_}, 64, [&](Range columns) { pack(matrix, columns); });
}

PackedMatrix::PackedMatrix(const Columns& matrix) : PackedMatrix(matrix.rows, matrix.starts.size()) {
    pack(matrix, {0, inner_});
}

void PackedMatrix::pack(const Columns& matrix, Range columns) {
    constexpr Index height = kernels::paddingRows;
    for (Index top = 0; top < paddedRows_; top += height) {
        float* out = &cells_[top * inner_ + columns.begin * height];
        for (Index column = columns.begin; column < columns.end; ++column, out += height) {
            if (const float* from = matrix.starts[column] + top; top + height <= matrix.rows) {
                std::memcpy(out, from, height * sizeof(float));
            } else {
                std::fill(std::copy_n(from, matrix.rows - top, out), out + height, 0.0F);
            }
        }
    }
}

PackedMatrix PackedMatrix::transposeOf(const Columns& matrix, Context& context) {
    PackedMatrix packed(matrix.starts.size(), matrix.rows);
    context.forEachBlock({0, packed.paddedRows_}, kernels::paddingRows, [&](Range panel) {
        float* out = &packed.cells_[panel.begin * packed.inner_];
        for (Index k = 0; k < packed.inner_; ++k) {
            for (Index row = panel.begin; row < panel.end; ++row) {
                *out++ = row < matrix.starts.size() ? matrix.starts[row][k] : 0;
            }
        }
    });
    return packed;
}

Matrix PackedMatrix::times(const Columns& right) const {
    Matrix result = unfilledMatrix(paddedRows_, right.starts.size());
    kernels::multiplyPacked(cells_.memptr(), paddedRows_, inner_, right.starts, result.memptr());
    return result;
}

Matrix sparseProduct(const Columns& left, const Matrix& right) {
    // A slab of the left factor stays in the second-level cache while every column takes its terms from it.
    constexpr Index slabCells = 1U << 16U;
    const Index slabColumns = divideRoundingUp(slabCells, left.rows);
    Matrix result(kernels::padded(left.rows), right.n_cols);
    std::vector<kernels::Term> terms(std::min(slabColumns, right.n_rows));
    for (Index first = 0; first < right.n_rows; first += slabColumns) {
        const Index end = std::min(first + slabColumns, right.n_rows);
        for (Index column = 0; column < right.n_cols; ++column) {
            Index count = 0;
            for (Index k = first; k < end; ++k) {
                // Written always and kept sometimes: a branch here would be mispredicted half the time.
                terms[count] = {left.starts[k], right.at(k, column)};
                count += right.at(k, column) != 0 ? 1 : 0;
            }
            if (count > 0) {
                kernels::addTerms({terms.data(), count}, columnOf(result, column).first(left.rows));
            }
        }
    }
    return result;
}

bool isSparse(Index nonZeroCells, Index cells) {
    return 5 * nonZeroCells < 2 * cells;
}

Matrix multiply(const Columns& left, const Matrix& right, Context& context, const PackedMatrix* packed) {
    std::optional<PackedMatrix> ownPacked;
    const bool sparse = isSparse(kernels::countAbove({right.memptr(), right.n_elem}, 0), right.n_elem);
    if (!sparse && packed == nullptr) {
        packed = &ownPacked.emplace(left, context);
    }
    Matrix result = unfilledMatrix(left.rows, right.n_cols);
    context.forEachBlock({0, right.n_cols}, columnsPerBlock, [&](Range block) {
        const Matrix part = right.cols(block.begin, block.end - 1);
        const Matrix product = sparse ? sparseProduct(left, part) : packed->times(part);
        result.cols(block.begin, block.end - 1) = product.head_rows(left.rows);
    });
    return result;
}

} // namespace tessera
