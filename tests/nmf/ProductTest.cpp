#include "core/nmf/Product.h"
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

} // namespace tessera::test
