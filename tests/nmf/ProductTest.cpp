#include "core/nmf/Product.h"
#include "core/kernels/Products.h"
#include "tests/support/Signals.h"
#include "tests/support/VectorTargets.h"

namespace tessera::test {

TEST(Product, PackedAndSparseFormsGiveTheSameBitsAcrossSeveralSlabs) {
    const Matrix left = randomCells(203, 3001, 1);
    Matrix right = randomCells(left.n_cols, 13, 2) - 0.5F;
    right.clean(0.4F);
    right.col(5).zeros();
    forEachVectorTarget([&] {
        const Matrix packed = PackedMatrix(columnsOf(left)).times(right);
        EXPECT_LT(relativeError(packed.head_rows(left.n_rows), plainProduct(left, right)), 1e-5);
        EXPECT_TRUE(identical(sparseProduct(columnsOf(left), right), packed));
    });
}

TEST(Product, AnyNumberOfColumnsIsTiledAndTransposed) {
    const Matrix left = randomCells(21, 7, 3);
    forEachVectorTarget([&] {
        for (Index columns = 1; columns <= 50; ++columns) {
            const Matrix right = randomCells(left.n_cols, columns, columns);
            const Matrix packed = PackedMatrix(columnsOf(left)).times(right);
            EXPECT_TRUE(identical(sparseProduct(columnsOf(left), right), packed)) << columns;
            Matrix transposed(columns, left.n_rows);
            kernels::transpose(packed.memptr(), packed.n_rows, left.n_rows, columns, transposed.memptr());
            EXPECT_TRUE(identical(transposed, packed.head_rows(left.n_rows).t())) << columns;
        }
    });
}

} // namespace tessera::test
