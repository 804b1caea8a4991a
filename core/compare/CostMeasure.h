#pragma once

#include "core/compare/ComparedRun.h"
#include "core/nmf/Deconvolution.h"
#include "core/run/Session.h"

namespace tessera::compare {

/// One cost by which all the runs of a comparison are measured, whatever cost each of them minimises.
class CostMeasure {
public:
    /// The beta-divergence over Σ V^β, for runs that all learn their factors.
    CostMeasure(const ComparedRuns& comparedRuns, double beta);
    /// The Kullback-Leibler divergence with the model at the target's level. It suits a mosaic, whose rules change that
    /// level, and any other factorisation.
    explicit CostMeasure(const ComparedRuns& comparedRuns);

    /// Its heading in a table, which is also its word for --measure.
    [[nodiscard]] const std::string& key() const { return key_; }
    /// "Kullback-Leibler".
    [[nodiscard]] const std::string& name() const { return name_; }
    /// "KL / ΣV".
    [[nodiscard]] const std::string& formula() const { return formula_; }

    [[nodiscard]] double measure(Index comparedRun, const Snapshot& snapshot) const;

private:
    std::string key_;
    std::string name_;
    std::string formula_;
    bool matchesLevel_ = false;
    /// Empty for a run that measures this cost by itself.
    std::vector<std::optional<Deconvolution>> problems_;
};

/// The costs that can measure all these runs, with the chosen one first. It is `measure`, or if that is empty the cost
/// that the runs share, or else Kullback-Leibler. There are none unless all runs are factorisations.
/// Throws a UsageError when `measure` does not apply.
std::vector<CostMeasure> costMeasuresFor(const ComparedRuns& comparedRuns, const std::string& measure);

} // namespace tessera::compare
