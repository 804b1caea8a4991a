#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

namespace tessera {

/// The state of a method that learns both factors of V ≈ WH. A step makes new factors and shares the matrix that it
/// leaves alone.
struct Factors {
    /// W, with one column a template.
    SharedMatrix templates;
    /// H, with one row a template and one column a frame of the target.
    SharedMatrix activations;

    [[nodiscard]] std::vector<Allocation> allocations() const {
        return {allocationOf(*templates), allocationOf(*activations)};
    }
};

/// Uniform in (0, 1]. A column depends on the seed and on its own number only.
Matrix randomMatrix(Index rows, Range columns, std::uint64_t seed, Context& context);

} // namespace tessera
