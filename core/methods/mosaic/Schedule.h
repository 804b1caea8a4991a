#pragma once

#include "core/methods/mosaic/Job.h"
#include "core/nmf/Constraints.h"

namespace tessera::mosaic {

/// Which rules apply in which iteration, and how hard.
class Schedule {
public:
    explicit Schedule(const Job& job);

    /// The rules as the user set them.
    [[nodiscard]] const Constraints& rules() const { return rules_; }

    /// The rules of the update that leads to `iteration`, with their factor. They may all be off.
    [[nodiscard]] Constraints rulesBefore(Index iteration) const;

    /// The whole run, for the given frames of the target.
    [[nodiscard]] Steps steps(Range frames) const;

private:
    const Job* job_;
    Constraints rules_;
    /// The number of the random start. The paper counts it as iteration 1, and the toolbox does not count it.
    Index firstIteration_;
};

} // namespace tessera::mosaic
