#include "core/compare/Yardstick.h"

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
bool allHave(const Entrants& entrants) {
    return std::ranges::all_of(entrants, [](const Entrant& entrant) { return entrant.run->facet<Facet>() != nullptr; });
}

double ownBetaOf(const Entrant& entrant) {
    return entrant.run->as<LearnsFactors>().problem().objective().beta;
}

double chosenBeta(const Entrants& entrants, const std::string& measure) {
    for (const NamedCost& cost : namedCosts) {
        if (measure == cost.key) {
            return cost.beta;
        }
    }
    const double first = ownBetaOf(entrants.front());
    return std::ranges::count(entrants, first, ownBetaOf) == std::ssize(entrants) ? first : 1;
}

} // namespace

Yardstick::Yardstick(const Entrants& entrants, double beta)
    : key_(join("beta ", beta)), name_(join("β = ", beta)), formula_("Dβ / ΣV^β") {
    for (const NamedCost& cost : namedCosts) {
        if (cost.beta == beta) {
            const std::vector<Choice> choices = measureParameter().choices;
            key_ = cost.key;
            name_ = std::ranges::find(choices, key_, &Choice::key)->label;
            formula_ = cost.formula;
        }
    }
    for (const Entrant& entrant : entrants) {
        const auto* learner = entrant.run->facet<LearnsFactors>();
        problems_.push_back(learner == nullptr ? std::nullopt
                                               : std::optional(learner->problem().withObjective({beta})));
    }
}

Yardstick::Yardstick(const Entrants& entrants) : Yardstick(entrants, 1) {
    matchesLevel_ = true;
}

double Yardstick::measure(Index entrant, const Snapshot& snapshot) const {
    const std::optional<Deconvolution>& problem = problems_.at(entrant);
    if (!problem) {
        return snapshot.measures().at(matchedCost);
    }
    const Fit fit = problem->fit(*snapshot.model(), snapshot.context());
    return matchesLevel_ ? fit.levelMatchedCost : fit.cost;
}

std::vector<Yardstick> yardsticksFor(const Entrants& entrants, const std::string& measure) {
    if (!allHave<LearnsFactors>(entrants)) {
        if (!measure.empty() && measure != namedCosts.front().key) {
            throw UsageError(join("--measure cannot be ", inQuotes(measure),
                                  ", since these runs know only the Kullback-Leibler cost. Leave it out."));
        }
        return allHave<Factorisation>(entrants) ? std::vector{Yardstick(entrants)} : std::vector<Yardstick>();
    }
    const double chosen = chosenBeta(entrants, measure);
    std::vector<Yardstick> all{Yardstick(entrants, chosen)};
    for (const NamedCost& cost : namedCosts) {
        if (cost.beta != chosen) {
            all.emplace_back(entrants, cost.beta);
        }
    }
    return all;
}

} // namespace tessera::compare
