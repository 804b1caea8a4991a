#include "core/nmf/Constraints.h"
#include "core/nmf/Diagonals.h"
#include "core/nmf/Dictionary.h"
#include "core/nmf/Divergence.h"
#include "tests/support/Signals.h"
#include "tests/support/VectorTargets.h"

#include <rapidcheck/gtest.h>

namespace tessera::test {
namespace {

/// At ℓ = 2 of L = 4 a suppressed cell keeps 1 - 3/4.
constexpr float keep = 0.25;

Matrix handWorked() {
    return {{8, 4, 2, 6, 1}, {1, 12, 3, 3, 9}, {4, 2, 16, 1, 5}};
}

Matrix after(const Matrix& activations, const Constraints& constraints) {
    Context context(2);
    return constrain(activations, constraints, context);
}

// The paper's equations in Armadillo's plain form.

Matrix plainRepetition(const Matrix& h, Index r) {
    Matrix result = h;
    for (Index m = 0; m < h.n_cols; ++m) {
        const Vector largest = arma::max(h.cols(m - std::min(m, r), std::min(m + r, h.n_cols - 1)), 1);
        result(arma::find(h.col(m) < largest), arma::uvec{m}) *= keep;
    }
    return result;
}

Matrix plainPolyphony(const Matrix& h, Index p) {
    Matrix result = h;
    for (Index m = 0; m < h.n_cols && p > 0 && p < h.n_rows; ++m) {
        const arma::uvec order = arma::stable_sort_index(h.col(m), "descend");
        result(order.tail(h.n_rows - p), arma::uvec{m}) *= keep;
    }
    return result;
}

Matrix plainContinuity(const Matrix& h, Index c) {
    Matrix padded(h.n_rows + 2 * c, h.n_cols + 2 * c);
    padded.submat(c, c, arma::size(h)) = h;
    Matrix result(arma::size(h));
    for (Index i = 0; i <= 2 * c; ++i) {
        result += padded.submat(i, i, arma::size(h));
    }
    return result;
}

Matrix plainUpdate(const Matrix& v, const Matrix& w, const Matrix& h) {
    return h % plainProduct(w.t(), v / (plainProduct(w, h) + 1e-12F)) /
           plainProduct(w.t(), arma::ones<Matrix>(arma::size(v)));
}

} // namespace

TEST(Rules, RepetitionKeepsTheLargestWithinRFramesEachSide) {
    EXPECT_TRUE(identical(after(handWorked(), {.repetitionFrames = 1, .keep = keep}),
                          {{8, 1, 0.5, 6, 0.25}, {0.25, 12, 0.75, 0.75, 9}, {4, 0.5, 16, 0.25, 5}}));
}

TEST(Rules, PolyphonyKeepsExactlyP) {
    EXPECT_TRUE(identical(after(handWorked(), {.polyphony = 2, .keep = keep}),
                          {{8, 4, 0.5, 6, 0.25}, {0.25, 12, 3, 3, 9}, {4, 0.5, 16, 0.25, 5}}));
}

TEST(Rules, PolyphonyGivesTiesToTheLowerRowAndRanksByWeight) {
    const Matrix level(3, 1, arma::fill::ones);
    EXPECT_TRUE(identical(after(level, {.polyphony = 1, .keep = 0}).t(), {{1, 0, 0}}));
    EXPECT_TRUE(identical(after(level, {.polyphony = 1, .keep = 0, .rankWeights = share<Matrix>(Vector{1, 3, 2})}).t(),
                          {{0, 1, 0}}));
}

TEST(Rules, ContinuitySumsTwoCPlusOneCellsAndStopsAtASeam) {
    EXPECT_TRUE(identical(after(handWorked(), {.continuityFrames = 1}),
                          {{20, 7, 5, 15, 1}, {3, 36, 8, 10, 15}, {4, 3, 28, 4, 8}}));
    EXPECT_TRUE(
        identical(after(handWorked(), {.continuityFrames = 1, .pieces = share(std::vector<Range>{{0, 2}, {2, 3}})}),
                  {{20, 7, 5, 15, 1}, {1, 20, 7, 5, 15}, {4, 2, 16, 1, 5}}));
}

TEST(Rules, UpdateOnAHandWorkedColumn) {
    // WH = (5, 4), so V / WH = (2, 1/2), Wᵀ of that is (2, 5), and W's sums are (1, 4).
    Context context;
    Matrix activations = Vector{1, 2};
    Dictionary(share(Matrix{{1, 2}, {0, 2}}), context).update(activations, Vector{10, 2}, 0);
    EXPECT_LT(relativeError(activations, Vector{2, 2.5}), 1e-6);
}

TEST(Rules, CostOnHandWorkedCells) {
    Context context;
    const Fit fit = measureFit(Vector{1, 3}, Vector{4, 4}, context);
    EXPECT_NEAR(fit.cost, (std::log(0.25) + 3 * std::log(0.75) - 4 + 8) / 4, 1e-6);
    EXPECT_NEAR(fit.levelMatchedCost, (std::log(0.5) + 3 * std::log(1.5)) / 4, 1e-6);
}

RC_GTEST_PROP(Rules, EqualTheirPlainFormsOnEveryVectorTarget, (std::uint16_t seed)) {
    // Few distinct values, so that there are ties.
    const Matrix h =
        arma::floor(20 * randomCells(*rc::gen::inRange<Index>(1, 90), *rc::gen::inRange<Index>(1, 90), seed));
    const Constraints rules{*rc::gen::inRange<Index>(0, 6), *rc::gen::inRange<Index>(0, 12),
                            *rc::gen::inRange<Index>(0, 6), keep};
    const Matrix expected = plainContinuity(plainPolyphony(plainRepetition(h, rules.repetitionFrames), rules.polyphony),
                                            rules.continuityFrames);
    forEachVectorTarget([&] { EXPECT_TRUE(identical(after(h, rules), expected)); });
}

RC_GTEST_PROP(Rules, UpdateEqualsItsPlainFormWhetherDenseOrSparse, (std::uint16_t seed, bool sparse)) {
    const Matrix w = randomCells(*rc::gen::inRange<Index>(1, 200), *rc::gen::inRange<Index>(1, 200), seed);
    Matrix h = randomCells(w.n_cols, *rc::gen::inRange<Index>(1, 40), seed + 1);
    h.clean(sparse ? 0.93F : 0);
    const Matrix v = randomCells(w.n_rows, h.n_cols, seed + 2);
    forEachVectorTarget([&] {
        Context context(2);
        const Dictionary dictionary(share(w), context);
        Matrix updated = h;
        dictionary.update(updated, v, 0);
        EXPECT_LT(relativeError(updated, plainUpdate(v, w, h)), 1e-5);
        EXPECT_LT(relativeError(dictionary.model(h, context), plainProduct(w, h)), 1e-5);
        const Matrix u = plainProduct(w, h) + 0.1F;
        EXPECT_NEAR(measureFit(v, u, context).cost, arma::accu(v % arma::log(v / u) - v + u) / arma::accu(v),
                    1e-3 * (1 + arma::accu(u) / arma::accu(v)));
    });
}

RC_GTEST_PROP(Rules, LargestAreThoseOfAStableSortWithManyTiesOrFew, (std::uint16_t seed, bool ties)) {
    const Vector drawn = randomCells(*rc::gen::inRange<Index>(1, 700), 1, seed) - 0.5F;
    const Vector values = ties ? Vector(arma::floor(5 * drawn)) : drawn;
    const Index count = *rc::gen::inRange<Index>(0, 90);
    const arma::uvec order = arma::stable_sort_index(values, "descend");
    EXPECT_THAT(indexesOfLargest(columnOf(values, 0), count),
                testing::UnorderedElementsAreArray(order.begin(), order.begin() + std::min(count, order.n_elem)));
}

TEST(Rules, UpdateZeroesWhatWouldBecomeDenormal) {
    Context context;
    Matrix activations = Vector{1, 1e-8F};
    Dictionary(share(Matrix{{1, 1}}), context).update(activations, Vector{1}, 0);
    EXPECT_EQ(activations[1], 0);
}

TEST(Diagonals, AreFollowedAndMeasured) {
    Matrix activations(6, 4);
    activations(1, 0) = activations(2, 1) = activations(3, 2) = activations(0, 2) = 1;
    activations(4, 3) = 0.01F;
    const Diagonal diagonal = diagonalThrough(activations, {2, 1}, {0, 6});
    EXPECT_EQ(diagonal.first, (Cell{1, 0}));
    EXPECT_EQ(diagonal.frames, 3);
    Context context;
    const Sparsity sparsity = measureSparsity(Activations(activations), context);
    EXPECT_DOUBLE_EQ(sparsity.polyphony, 5.0 / 4);
    EXPECT_DOUBLE_EQ(sparsity.diagonalFrames, 5.0 / 2);
}

} // namespace tessera::test
