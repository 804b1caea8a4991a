#include "core/nmf/Shortlist.h"
#include "tests/support/Signals.h"

#include <rapidcheck/gtest.h>

namespace tessera::test {
namespace {

/// 30 rows and 45 frames, with random values in `places` of each frame.
Activations randomSparse(Index places, const Constraints& rules, std::uint64_t seed, Context& context) {
    const Activations list =
        findShortlist(randomCells(16, 30, seed) / 4, randomCells(16, 45, seed + 1), places, rules, context);
    return list.withValues(randomCells(list.places(), 45, seed + 2));
}

} // namespace

RC_GTEST_PROP(SparseActivations, FollowTheDenseRulesAndProductOnTheirCells, (std::uint16_t seed)) {
    const Constraints rules{*rc::gen::inRange<Index>(0, 4),
                            *rc::gen::inRange<Index>(0, 5),
                            *rc::gen::inRange<Index>(0, 4),
                            0.25F,
                            nullptr,
                            share(std::vector<Range>{{0, 11}, {11, 30}})};
    Context context(2);
    const Activations sparse = randomSparse(*rc::gen::inRange<Index>(1, 40), rules, seed, context);
    const Activations dense(*sparse.whole());
    const Matrix onListedCells = arma::sign(dense.values()) % dense.constrained(rules, context).values();
    // The two sum the same floats in another order.
    constexpr double rounding = 1e-6;
    RC_ASSERT(relativeError(*sparse.constrained(rules, context).whole(), onListedCells) < rounding);
    const Matrix left = randomCells(16, 30, seed + 3);
    RC_ASSERT(relativeError(sparse.mix(columnsOf(left), context), dense.mix(columnsOf(left), context)) < rounding);
}

RC_GTEST_PROP(SparseActivations, TakeAnyCellAtTheCostOfTheFramesWeakest, (std::uint16_t seed)) {
    Context context(1);
    const Activations before = randomSparse(4, {}, seed, context);
    const Cell cell{*rc::gen::inRange<Index>(0, 30), *rc::gen::inRange<Index>(0, 45)};
    Matrix expected = *before.whole();
    if (!before.placeOf(cell)) {
        expected(before.rowOf(before.values().col(cell.column).index_min(), cell.column), cell.column) = 0;
    }
    expected(cell.row, cell.column) = 7;
    const Activations after = before.withCell(cell, 7);
    RC_ASSERT(identical(*after.whole(), expected));
    RC_ASSERT(after.values()(after.placeOf(cell).value(), cell.column) == 7);
    RC_ASSERT(before.values().max() <= 1);
}

} // namespace tessera::test
