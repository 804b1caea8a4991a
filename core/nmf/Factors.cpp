#include "core/nmf/Factors.h"

#include "core/base/Random.h"

namespace tessera {

Matrix randomMatrix(Index rows, Range columns, std::uint64_t seed, Context& context) {
    Matrix result = unfilledMatrix(rows, columns.size());
    context.forEachBlock(columns, 64, [&](Range block) {
        for (Index column = block.begin; column < block.end; ++column) {
            Random random(seed, column);
            std::ranges::generate(columnOf(result, column - columns.begin), [&random] { return random.unit(); });
        }
    });
    return result;
}

} // namespace tessera
