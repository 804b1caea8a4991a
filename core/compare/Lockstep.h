#pragma once

#include "core/compare/CostMeasure.h"

namespace tessera::compare {

/// Several runs as one, which takes them through their iterations together. It has the steps of the longest. The others
/// follow it, and wait at their ends.
class Lockstep : public Run, public Comparing {
public:
    /// See costMeasuresFor about `measure`.
    Lockstep(Settings settings, ComparedRuns comparedRuns, const std::string& measure);

    [[nodiscard]] const Steps& steps() const override { return steps_; }
    /// Each run's cost, at the ends of iterations only.
    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override;
    [[nodiscard]] std::vector<std::string> findings(const Snapshot& snapshot) const override;
    [[nodiscard]] bool offersCosts() const override { return costMeasures_.size() > 1; }

    [[nodiscard]] const ComparedRuns& comparedRuns() const { return comparedRuns_; }

protected:
    /// The first is the chosen one. There are none for runs that have no cost.
    [[nodiscard]] const std::vector<CostMeasure>& costMeasures() const { return costMeasures_; }

    /// Where one of the runs stands.
    [[nodiscard]] Snapshot snapshotOf(Index comparedRun, const Snapshot& snapshot) const;
    [[nodiscard]] double costOf(Index comparedRun, const Snapshot& snapshot, Index costMeasure = 0) const;

    /// Each run's own panels, with like parts in the same place and colour, and nothing to click or paint on.
    [[nodiscard]] std::vector<View> viewsAt(const Snapshot& snapshot, const Settings& options) const;
    /// A curve for each run, in the colour of its number.
    [[nodiscard]] Panel curvesPanel(const Snapshot& snapshot, Area area) const;
    /// One row for each run: its `leading` fields, its iteration and all its costs.
    [[nodiscard]] std::string tableOf(const Snapshot& snapshot, std::vector<std::string> headings,
                                      std::vector<std::vector<std::string>> leading) const;

private:
    struct Standing;
    struct Standings;
    struct Sessions;

    void planSteps();
    [[nodiscard]] Standings advanced(const Standings& from, Index position, Context& context) const;
    /// Costs of different matrices say little about each other.
    [[nodiscard]] bool fitOneMatrix(const Snapshot& snapshot) const;

    ComparedRuns comparedRuns_;
    std::vector<CostMeasure> costMeasures_;
    /// For each run, its position at each of this one's.
    std::vector<std::vector<Index>> positions_;
    Steps steps_;
};

} // namespace tessera::compare
