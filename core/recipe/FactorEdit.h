#pragma once

#include "core/base/Index.h"

#include <string>

namespace tessera {

/// W or H of V ≈ WH.
enum class Factor { Templates, Activations };

/// One change by hand to one part of a factorisation, after which the updates go on.
struct FactorEdit {
    enum class Action {
        /// Gives the cells `value`.
        Set,
        /// Gives the cells the value of the part's largest.
        Paint,
        /// No later step changes the part's share of `factor`, until it is released.
        Fix,
        Release,
        /// Sets the part's template and activations to zero, where the updates leave them.
        Remove,
        /// Multiplies the template by `value` and divides the activations by it, which leaves WH as it was.
        Scale,
        /// Changes places with `otherPart`, which leaves WH as it was.
        Swap,
    };

    /// What a cell can be set to. Products and squares of larger numbers would overflow.
    static constexpr Interval cellValues{0, 1e9};

    Action action = Action::Set;
    /// By its name, so that it is the same part when others come and go.
    std::string part;
    Factor factor = Factor::Templates;
    /// Among the part's own cells. Its template has a column for each lag, and its activations are one row.
    Range rows;
    Range columns;
    /// How many cells the part had in `factor`. With another number, `rows` and `columns` would mean other cells.
    Index cellsOfPart = 0;
    double value = 0;
    std::string otherPart;
    /// It is made after the step with this symbol, or at the end of the iteration if that has no such step.
    Index iteration = 0;
    std::string afterStep;

    [[nodiscard]] bool isOfCells() const { return action == Action::Set || action == Action::Paint; }

    bool operator==(const FactorEdit&) const = default;
};

} // namespace tessera
