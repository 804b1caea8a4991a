#include "core/nmf/Deconvolution.h"
#include "tests/support/Signals.h"
#include "tests/support/VectorTargets.h"

#include <rapidcheck/gtest.h>

namespace tessera::test {
namespace {

Factors randomFactors(Index bins, Index frames, Index components, Shape shape, std::uint64_t seed) {
    return {share(randomCells(bins + shape.shifts - 1, components * shape.lags, seed)),
            share(randomCells(components * shape.shifts, frames, seed + 1))};
}

/// Calls visit(cell of W, cell of H, cell of U) for every product in the model's sum.
template <typename Visit>
void forEachProduct(const Factors& factors, Shape shape, const Visit& visit) {
    const Index bins = factors.templates->n_rows - shape.shifts + 1;
    for (Index cell = 0; cell < factors.activations->n_elem; ++cell) {
        const Cell h{cell % factors.activations->n_rows, cell / factors.activations->n_rows};
        for (Index index = 0; index < bins * shape.lags; ++index) {
            const Index bin = index % bins;
            const Index lag = index / bins;
            visit(Cell{bin + shape.shifts - 1 - h.row % shape.shifts, h.row / shape.shifts * shape.lags + lag}, h,
                  Cell{bin, h.column + lag});
        }
    }
}

Factors iterated(const Deconvolution& problem, Factors factors, Index iterations) {
    Context context;
    for (Index iteration = 0; iteration < iterations; ++iteration) {
        factors = problem.withActivationsUpdated(problem.withTemplatesUpdated(factors, context), context);
    }
    return factors;
}

double cosine(const Matrix& a, const Matrix& b) {
    return arma::accu(a % b) / std::sqrt(arma::accu(arma::square(a)) * arma::accu(arma::square(b)));
}

} // namespace

RC_GTEST_PROP(Deconvolution, EqualsItsSumsWrittenOut, (std::uint16_t seed)) {
    const Shape shape{*rc::gen::inRange<Index>(1, 5), *rc::gen::inRange<Index>(1, 4)};
    const double beta = *rc::gen::element(0.0, 0.5, 1.0, 2.0);
    const Matrix v = randomCells(*rc::gen::inRange<Index>(1, 24), *rc::gen::inRange<Index>(1, 170), seed) + 0.1F;
    const Factors factors = randomFactors(v.n_rows, v.n_cols, *rc::gen::inRange<Index>(1, 4), shape, seed + 1);
    const auto at = [](auto& matrix, Cell cell) -> auto& {
        return matrix(cell.row, cell.column);
    };
    Matrix u(v.n_rows, v.n_cols + shape.lags - 1);
    forEachProduct(factors, shape, [&](Cell w, Cell h, Cell cell) {
        at(u, cell) += at(*factors.templates, w) * at(*factors.activations, h);
    });
    const float floor = beta == 1 || beta == 2 ? 0 : 1e-6F * v.max();
    const Matrix rising = (arma::resize(v, arma::size(u)) + floor) % arma::pow(u + floor, static_cast<float>(beta - 2));
    const Matrix falling = arma::pow(u + floor, static_cast<float>(beta - 1));
    Deconvolution::Terms ofW{0 * *factors.templates, 0 * *factors.templates};
    Deconvolution::Terms ofH{0 * *factors.activations, 0 * *factors.activations};
    forEachProduct(factors, shape, [&](Cell w, Cell h, Cell cell) {
        at(ofW.numerator, w) += at(rising, cell) * at(*factors.activations, h);
        at(ofW.denominator, w) += at(falling, cell) * at(*factors.activations, h);
        at(ofH.numerator, h) += at(rising, cell) * at(*factors.templates, w);
        at(ofH.denominator, h) += at(falling, cell) * at(*factors.templates, w);
    });
    forEachVectorTarget([&] {
        Context context(2);
        const Deconvolution problem(share(v), shape, {beta});
        EXPECT_LT(relativeError(convolve(factors, shape, context), u), 1e-5);
        for (const auto& [ours, plain] : {std::pair(problem.templateTerms(factors, context), ofW),
                                          std::pair(problem.activationTerms(factors, context), ofH)}) {
            EXPECT_LT(relativeError(ours.numerator, plain.numerator), 1e-4);
            EXPECT_LT(relativeError(ours.denominator, plain.denominator), 1e-4);
        }
    });
}

TEST(Deconvolution, NmfdWithOneFrameIsNmf) {
    const Matrix v = randomCells(20, 50, 1);
    const Factors start = randomFactors(20, 50, 3, {}, 2);
    const Matrix ones = arma::ones<Matrix>(arma::size(v));
    const Matrix& h = *start.activations;
    const Matrix w =
        *start.templates % plainProduct(v / plainProduct(*start.templates, h), h.t()) / plainProduct(ones, h.t());
    const Factors next = iterated(Deconvolution(share(v), {1, 1}), start, 1);
    EXPECT_LT(relativeError(*next.templates, w), 1e-5);
    EXPECT_LT(
        relativeError(*next.activations, h % plainProduct(w.t(), v / plainProduct(w, h)) / plainProduct(w.t(), ones)),
        1e-5);
}

TEST(Deconvolution, Nmf2dWithOneShiftInUseIsNmfd) {
    const SharedMatrix v = share(randomCells(20, 50, 1));
    const Factors plain = randomFactors(20, 50, 1, {4, 1}, 2);
    Matrix templates(22, 4);
    Matrix activations(3, 50);
    templates.rows(1, 20) = *plain.templates;
    activations.row(1) = *plain.activations;
    const Factors shifted = iterated(Deconvolution(v, {4, 3}), {share(templates), share(activations)}, 5);
    const Factors expected = iterated(Deconvolution(v, {4, 1}), plain, 5);
    EXPECT_LT(relativeError(shifted.templates->rows(1, 20), *expected.templates), 1e-5);
    EXPECT_LT(relativeError(shifted.activations->row(1), *expected.activations), 1e-5);
}

RC_GTEST_PROP(Deconvolution, CostNeverRises, (std::uint16_t seed)) {
    const Shape shape{*rc::gen::inRange<Index>(1, 5), *rc::gen::element<Index>(1, 3)};
    Matrix v = randomCells(12, 30, seed);
    v.col(7).zeros();
    const Deconvolution problem(share(v), shape, {*rc::gen::element(0.0, 0.5, 1.0, 1.5, 2.0)});
    Factors factors = randomFactors(12, 30, 2, shape, seed + 1);
    Context context(1);
    double cost = std::numeric_limits<double>::max();
    for (int step = 0; step < 30; ++step) {
        factors = step % 2 == 0 ? problem.withTemplatesUpdated(factors, context)
                                : problem.withActivationsUpdated(factors, context);
        const double next = problem.fit(convolve(factors, shape, context), context).cost;
        // Rounding in single precision.
        RC_ASSERT(next <= std::exchange(cost, next) * (1 + 1e-5));
    }
}

TEST(Deconvolution, RecoversPlantedFactors) {
    Factors planted = randomFactors(30, 200, 3, {}, 1);
    planted = {share<Matrix>(arma::pow(*planted.templates, 6)), share<Matrix>(arma::pow(*planted.activations, 6))};
    const Factors found = iterated(Deconvolution(share(plainProduct(*planted.templates, *planted.activations)), {}),
                                   randomFactors(30, 200, 3, {}, 7), 300);
    for (Index part = 0; part < 3; ++part) {
        double best = 0;
        for (Index other = 0; other < 3; ++other) {
            best = std::max(best, std::min(cosine(planted.templates->col(part), found.templates->col(other)),
                                           cosine(planted.activations->row(part), found.activations->row(other))));
        }
        EXPECT_GT(best, 0.99);
    }
}

TEST(Deconvolution, RecoversAPlantedTileAtItsPlantedPitches) {
    const Shape shape{3, 13};
    Matrix tile(52, 3);
    tile.rows(20, 29) = arma::pow(randomCells(10, 3, 1), 4);
    const std::vector<Cell> played{{6, 2}, {8, 10}, {5, 18}, {7, 26}, {4, 34}, {6, 42}};
    Matrix activations(13, 50);
    for (const Cell& cell : played) {
        activations(cell.row, cell.column) = 1;
    }
    Context context;
    const Matrix v = convolve({share(tile), share(activations)}, shape, context).head_cols(50);
    const Factors found = iterated(Deconvolution(share(v), shape), randomFactors(40, 50, 1, shape, 3), 200);
    // A tile and its shifts are found up to a common offset.
    const auto shiftNear = [&](Cell cell) {
        return Vector(arma::sum(found.activations->cols(cell.column - 2, cell.column + 2), 1)).index_max();
    };
    for (const Cell& cell : played) {
        EXPECT_EQ(shiftNear(cell) - cell.row, shiftNear(played.front()) - played.front().row);
    }
    EXPECT_GT(cosine(convolve(found, shape, context).head_cols(50), v), 0.95);
}

TEST(Deconvolution, WeightsAddToTheDenominatorsForAVOfUnitSum) {
    const SharedMatrix v = share<Matrix>(2 * arma::ones<Matrix>(1, 2));
    const Factors factors{share(Matrix{{1, 3}}), share(Matrix{{1, 1}})};
    Context context;
    const Deconvolution weighted(v, {2, 1}, {1, 0.5, 0.25});
    EXPECT_TRUE(identical(weighted.activationTerms(factors, context).denominator, {{4.5, 4.5}}));
    EXPECT_TRUE(identical(weighted.templateTerms(factors, context).denominator, {{2 + 3, 2 + 1}}));
}

} // namespace tessera::test
