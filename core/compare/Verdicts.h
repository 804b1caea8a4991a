#pragma once

#include "core/compare/Answers.h"
#include "core/run/Session.h"

namespace tessera::compare {

/// How one of somebody's matrices stands beside Tessera's.
struct Verdict {
    Answer answer;
    SharedMatrix expected;
    /// In the order and at the scale of `expected`.
    SharedMatrix given;
    /// `given` less `expected`, in per cent of the largest cell of each one's part.
    SharedMatrix errorsPercent;
    Cell worst;
    /// How many cells are beyond the tolerance.
    Index cellsOff = 0;
    /// What was allowed for, such as "transposed".
    std::vector<std::string> allowances;
    /// Where the numbers suggest a cause, a sentence about it.
    std::string hint;
    /// Why the file is no such factor at all, as with a NaN or a wrong size. All its cells then count as off.
    std::string fault;

    [[nodiscard]] bool departs() const { return cellsOff > 0; }
    [[nodiscard]] double worstPercent() const;
};

/// Reads the answers and holds each against the run, which must be a factorisation. They come back in the same order.
///
/// Where the run learns both factors, its parts may come in any order and each at any scale, but W and H of one
/// position must agree on both, so that their product is the same. Otherwise only the scale of a whole matrix is free.
/// A file that cannot be used departs, since code that has gone wrong soon writes NaNs.
std::vector<Verdict> judge(const std::vector<Answer>& answers, const SharedRun& run, double tolerancePercent,
                           Context& context);

} // namespace tessera::compare
