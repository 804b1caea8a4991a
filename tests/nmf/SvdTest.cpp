#include "core/nmf/Svd.h"
#include "tests/support/Signals.h"

namespace tessera::test {
namespace {

/// Columns of the cosine transform, which are orthonormal.
Matrix cosines(Index rows, Index count) {
    Matrix basis(rows, count);
    const auto length = static_cast<float>(rows);
    for (Index column = 0; column < count; ++column) {
        const Vector phases = (arma::regspace<Vector>(0, length - 1) + 0.5F) * static_cast<float>(column + 1) / length;
        basis.col(column) = std::sqrt(2 / length) * arma::cos(arma::datum::pi * phases);
    }
    return basis;
}

Matrix productOf(const Svd& svd) {
    return plainProduct(svd.left.each_row() % svd.values.t(), svd.right);
}

} // namespace

TEST(Svd, FindsTheLargestValuesOfWideTallAndLargeMatrices) {
    Context context;
    // Values that fall as slowly as those of a spectrogram.
    const Vector values = 1 / arma::regspace<Vector>(1, 40);
    for (const auto& [rows, columns] : {std::pair<Index, Index>(50, 90), {90, 50}, {520, 530}}) {
        const Svd truth{cosines(rows, 40), values, cosines(columns, 40).t()};
        const Svd found = truncatedSvd(productOf(truth), 4, context);
        // The cosines are orthogonal only to the rounding of their phases, which reach 125.
        EXPECT_LT(relativeError(found.values, values.head(4)), 1e-4) << rows;
        EXPECT_LT(relativeError(productOf(found),
                                productOf({truth.left.head_cols(4), values.head(4), truth.right.head_rows(4)})),
                  1e-4)
            << rows;
        EXPECT_LT(relativeError(plainProduct(found.left.t(), found.left), arma::eye<Matrix>(4, 4)), 1e-4) << rows;
    }
}

TEST(Svd, RankBeyondTheMatrixsGivesZeros) {
    Context context;
    const Matrix rankOne{{1, 2, 2}, {2, 4, 4}};
    const Svd svd = truncatedSvd(rankOne, 5, context);
    // A few roundings of single precision.
    EXPECT_LT(relativeError(svd.values, Vector{std::sqrt(45.0F), 0}), 1e-6);
    EXPECT_LT(relativeError(productOf(svd), rankOne), 1e-6);
    EXPECT_GT(svd.left.col(0).min(), 0);
    EXPECT_TRUE(identical(productOf(truncatedSvd(Matrix(3, 2), 2, context)), Matrix(3, 2)));
}

} // namespace tessera::test
