#include "core/nmf/Svd.h"

#include "core/nmf/Factors.h"
#include "core/nmf/Product.h"

#include <Eigen/Eigenvalues>

namespace tessera {
namespace {

constexpr Index longestExactSide = 512;
constexpr Index powerIterations = 4;

/// The left singular vectors of a matrix with few rows, from the eigenvectors of A Aᵀ. That squares the spread of the
/// values, so it is summed in double precision.
struct Directions {
    Matrix vectors;
    Vector values;
};

Directions leadingDirections(const Matrix& wide, Index count, Context& context) {
    const auto rows = static_cast<Eigen::Index>(wide.n_rows);
    constexpr Index mostBlocks = 8;
    constexpr Index columnsAtOnce = 512;
    const Index blockSize = std::max(columnsAtOnce, divideRoundingUp(wide.n_cols, mostBlocks));
    std::vector<Eigen::MatrixXd> sums(divideRoundingUp(wide.n_cols, blockSize), Eigen::MatrixXd::Zero(rows, rows));
    context.forEachBlock({0, wide.n_cols}, blockSize, [&](Range block) {
        for (Index first = block.begin; first < block.end; first += columnsAtOnce) {
            context.throwIfCancelled();
            const auto columns = static_cast<Eigen::Index>(std::min(columnsAtOnce, block.end - first));
            const Eigen::MatrixXd some =
                Eigen::Map<const Eigen::MatrixXf>(wide.colptr(first), rows, columns).cast<double>();
            sums[block.begin / blockSize].selfadjointView<Eigen::Lower>().rankUpdate(some);
        }
    });
    for (Index block = 1; block < sums.size(); ++block) {
        sums.front() += sums[block];
    }
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(sums.front());
    Directions directions{Matrix(wide.n_rows, count), Vector(count)};
    for (Index number = 0; number < count; ++number) {
        const Eigen::Index rising = rows - 1 - static_cast<Eigen::Index>(number);
        std::copy_n(solver.eigenvectors().col(rising).data(), rows, directions.vectors.colptr(number));
        directions.values[number] = static_cast<float>(std::sqrt(std::max(solver.eigenvalues()[rising], 0.0)));
    }
    return directions;
}

Matrix productOf(const Matrix& left, const Matrix& right, Context& context) {
    return multiply(columnsOf(left), right, context).head_rows(left.n_rows);
}

/// Gram-Schmidt, twice over, since once leaves the rounding of the strong directions in the weak ones. A column that
/// adds no direction becomes zero.
Matrix orthonormalised(const Matrix& columns, Context& context) {
    arma::mat basis = arma::conv_to<arma::mat>::from(columns);
    for (Index column = 0; column < basis.n_cols; ++column) {
        context.throwIfCancelled();
        const double before = std::sqrt(arma::dot(basis.col(column), basis.col(column)));
        for (Index turn = 0; turn < 2 * column; ++turn) {
            basis.col(column) -= arma::dot(basis.col(turn % column), basis.col(column)) * basis.col(turn % column);
        }
        const double length = std::sqrt(arma::dot(basis.col(column), basis.col(column)));
        basis.col(column) *= length > 1e-12 * before ? 1 / length : 0;
    }
    return arma::conv_to<Matrix>::from(basis);
}

/// The same as leadingDirections, within `size` directions that repeated products have drawn towards the strongest.
Directions directionsInSubspace(const Matrix& matrix, Index count, Index size, Context& context) {
    const Matrix transposed = matrix.t();
    Matrix across = randomMatrix(matrix.n_cols, {0, size}, 0, context) - 0.5F;
    Matrix basis;
    for (Index iteration = 0; iteration <= powerIterations; ++iteration) {
        // Columns with a peak of one keep the products within the range of floats.
        across.each_row() /= arma::max(arma::abs(across), 0) + 1e-30F;
        basis = orthonormalised(productOf(matrix, across, context), context);
        across = productOf(transposed, basis, context);
    }
    Directions directions = leadingDirections(across.t(), count, context);
    directions.vectors = productOf(basis, directions.vectors, context);
    return directions;
}

Svd svdOfWide(const Matrix& wide, Index rank, Context& context) {
    const Index searched = 2 * rank + 16;
    Directions directions = wide.n_rows <= std::max(longestExactSide, searched)
                                ? leadingDirections(wide, rank, context)
                                : directionsInSubspace(wide, rank, searched, context);
    // Under this, a value is the rounding of the largest.
    const float least = 1e-6F * directions.values[0];
    Matrix right = productOf(directions.vectors.t(), wide, context);
    for (Index number = 0; number < rank; ++number) {
        float& value = directions.values[number];
        value = value > least ? value : 0;
        right.row(number) *= value > 0 ? 1 / value : 0;
    }
    return {std::move(directions.vectors), std::move(directions.values), std::move(right)};
}

} // namespace

Svd truncatedSvd(const Matrix& matrix, Index rank, Context& context) {
    rank = std::min({rank, matrix.n_rows, matrix.n_cols});
    Svd svd;
    if (matrix.n_rows <= matrix.n_cols) {
        svd = svdOfWide(matrix, rank, context);
    } else {
        const Svd turned = svdOfWide(matrix.t(), rank, context);
        svd = {turned.right.t(), turned.values, turned.left.t()};
    }
    for (Index number = 0; number < rank; ++number) {
        if (svd.left.col(number).max() < -svd.left.col(number).min()) {
            svd.left.col(number) *= -1;
            svd.right.row(number) *= -1;
        }
    }
    return svd;
}

} // namespace tessera
