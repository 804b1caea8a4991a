#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

// Matrix products whose bits do not depend on the number of threads, and which skip zeros where that is faster.
namespace tessera {

/// Products go in blocks of this many columns: enough to repay reading the left factor, and few enough for the cache.
constexpr Index columnsPerBlock = 36;

/// A matrix given by where its columns start. They may overlap, as the frames of a sound do.
struct Columns {
    Index rows = 0;
    std::vector<const float*> starts;
};

Columns columnsOf(const Matrix& matrix);

/// The left factor of a product, laid out once for the kernels.
class PackedMatrix {
public:
    PackedMatrix(const Columns& matrix, Context& context);
    /// On the calling thread alone, for use inside a block.
    explicit PackedMatrix(const Columns& matrix);
    static PackedMatrix transposeOf(const Columns& matrix, Context& context);

    /// this · `right`, with zero rows added below up to a multiple of the vector length.
    [[nodiscard]] Matrix times(const Columns& right) const;
    [[nodiscard]] Matrix times(const Matrix& right) const { return times(columnsOf(right)); }

private:
    PackedMatrix(Index rows, Index inner);
    void pack(const Columns& matrix, Range columns);

    Index paddedRows_;
    Index inner_;
    Matrix cells_;
};

/// `left` · `right` from the non-zero cells of `right` alone. The same bits and padding as PackedMatrix::times.
Matrix sparseProduct(const Columns& left, const Matrix& right);

/// Whether so few cells are non-zero that skipping the others repays the slower loop.
bool isSparse(Index nonZeroCells, Index cells);

/// `left` · `right`, on all cores. `packed` is `left`, where the caller has it packed already.
Matrix multiply(const Columns& left, const Matrix& right, Context& context, const PackedMatrix* packed = nullptr);

} // namespace tessera
