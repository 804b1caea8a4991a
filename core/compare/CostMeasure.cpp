#include "core/compare/CostMeasure.h"

#include "core/run/ComparisonChoices.h"

namespace tessera::compare {
namespace {

struct NamedCost {
    double beta;
    const char* key;
    const char* formula;
};

constexpr std::array namedCosts{NamedCost{1, "kl", "KL / ΣV"}, NamedCost{2, "euclidean", "Euclid. / ΣV²"},
                                NamedCost{0, "is", "IS per cell"}};

template <typename Facet>
bool allHave(const ComparedRuns& comparedRuns) {
    return std::ranges::all_of(
        comparedRuns, [](const ComparedRun& comparedRun) { return comparedRun.run->facet<Facet>() != nullptr; });
}

double ownBetaOf(const ComparedRun& comparedRun) {
    return comparedRun.run->as<LearnsFactors>().problem().objective().beta;
}

double chosenBeta(const ComparedRuns& comparedRuns, const std::string& measure) {
    for (const NamedCost& cost : namedCosts) {
        if (measure == cost.key) {
            return cost.beta;
        }
    }
    const double first = ownBetaOf(comparedRuns.front());
    return std::ranges::count(comparedRuns, first, ownBetaOf) == std::ssize(comparedRuns) ? first : 1;
}

} // namespace

CostMeasure::CostMeasure(const ComparedRuns& comparedRuns, double beta)
    : key_(join("beta ", beta)), name_(join("β = ", beta)), formula_("Dβ / ΣV^β") {
    for (const NamedCost& cost : namedCosts) {
        if (cost.beta == beta) {
            const std::vector<Choice> choices = measureParameter().choices;
            key_ = cost.key;
            name_ = std::ranges::find(choices, key_, &Choice::key)->label;
            formula_ = cost.formula;
        }
    }
    for (const ComparedRun& comparedRun : comparedRuns) {
        const auto* learner = comparedRun.run->facet<LearnsFactors>();
        problems_.push_back(learner == nullptr ? std::nullopt
                                               : std::optional(learner->problem().withObjective({beta})));
    }
}

CostMeasure::CostMeasure(const ComparedRuns& comparedRuns) : CostMeasure(comparedRuns, 1) {
    matchesLevel_ = true;
}

double CostMeasure::measure(Index comparedRun, const Snapshot& snapshot) const {
    const std::optional<Deconvolution>& problem = problems_.at(comparedRun);
    if (!problem) {
        return snapshot.measures().at(matchedCost);
    }
    const Fit fit = problem->fit(*snapshot.model(), snapshot.context());
    return matchesLevel_ ? fit.levelMatchedCost : fit.cost;
}

std::vector<CostMeasure> costMeasuresFor(const ComparedRuns& comparedRuns, const std::string& measure) {
    if (!allHave<LearnsFactors>(comparedRuns)) {
        if (!measure.empty() && measure != namedCosts.front().key) {
            throw UsageError(join("--measure cannot be ", inQuotes(measure),
                                  ", since these runs know only the Kullback-Leibler cost. Leave it out."));
        }
        return allHave<Factorisation>(comparedRuns) ? std::vector{CostMeasure(comparedRuns)}
                                                    : std::vector<CostMeasure>();
    }
    const double chosen = chosenBeta(comparedRuns, measure);
    std::vector<CostMeasure> all{CostMeasure(comparedRuns, chosen)};
    for (const NamedCost& cost : namedCosts) {
        if (cost.beta != chosen) {
            all.emplace_back(comparedRuns, cost.beta);
        }
    }
    return all;
}

} // namespace tessera::compare
