#include "ui/plot/Spacing.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

namespace tessera::ui {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// The edges of the claims, and how far they have to lie apart.
class Edges {
public:
    explicit Edges(const std::vector<Claim>& claims) {
        double emptyWeight = endless;
        for (const Claim& claim : claims) {
            fractions_.insert(fractions_.end(), {claim.share.low, claim.share.high});
            emptyWeight = std::min(emptyWeight, claim.weight / std::max(claim.share.length(), sameEdge));
        }
        std::ranges::sort(fractions_);
        const auto areSame = [](double lower, double higher) { return higher - lower < sameEdge; };
        fractions_.erase(std::unique(fractions_.begin(), fractions_.end(), areSame), fractions_.end());
        for (const Claim& claim : claims) {
            struts_.push_back({at(claim.share.low), at(claim.share.high), claim.margins, claim.weight});
        }
        // Edges keep their order, and a stretch that the areas leave empty keeps its share.
        const std::vector<Strut> claimed = struts_;
        for (Index edge = 0; edge + 1 < fractions_.size(); ++edge) {
            const bool isLoose = std::ranges::count(claimed, edge, &Strut::from) == 0 ||
                                 std::ranges::count(claimed, edge + 1, &Strut::to) == 0;
            struts_.push_back(
                {edge, edge + 1, 0, isLoose ? emptyWeight * (fractions_[edge + 1] - fractions_[edge]) : 0});
        }
        std::ranges::sort(struts_, {}, &Strut::from);
        settled_.resize(fractions_.size());
        settled_.front() = 0;
    }

    [[nodiscard]] Index at(double fraction) const {
        return static_cast<Index>(std::ranges::lower_bound(fractions_, fraction - sameEdge) - fractions_.begin());
    }

    /// The least place of each edge when a unit of weight gets `scale` pixels.
    [[nodiscard]] std::vector<double> earliest(double scale) const {
        std::vector<double> places = settledOr(0);
        for (const Strut& strut : struts_) {
            if (!settled_[strut.to]) {
                places[strut.to] = std::max(places[strut.to], places[strut.from] + strut.lengthAt(scale));
            }
        }
        return places;
    }

    /// Grows all plots alike until some have no room left, settles their edges, and goes on with the others.
    std::vector<double> spreadOver(double length) {
        settled_.back() = length;
        while (!std::ranges::all_of(settled_, &std::optional<double>::has_value)) {
            const double scale = largestScale();
            const std::vector<double> low = earliest(scale);
            const std::vector<double> high = latest(scale);
            constexpr double roundingPixels = 1e-3;
            const double tightest = leastPlay(scale) + roundingPixels;
            for (Index edge = 0; edge < settled_.size(); ++edge) {
                if (!settled_[edge] && high[edge] - low[edge] <= tightest) {
                    settled_[edge] = std::clamp((low[edge] + high[edge]) / 2, 0.0, length);
                }
            }
        }
        return settledOr(0);
    }

private:
    /// Sums of fractions that are meant to be equal may differ in their last bits.
    static constexpr double sameEdge = 1e-6;

    struct Strut {
        Index from = 0;
        Index to = 0;
        double margins = 0;
        double weight = 0;

        [[nodiscard]] double lengthAt(double scale) const { return margins + scale * weight; }
    };

    [[nodiscard]] std::vector<double> settledOr(double otherwise) const {
        std::vector<double> places(settled_.size());
        std::ranges::transform(settled_, places.begin(), [otherwise](auto place) { return place.value_or(otherwise); });
        return places;
    }

    [[nodiscard]] std::vector<double> latest(double scale) const {
        std::vector<double> places = settledOr(settled_.back().value_or(0));
        for (Index left = struts_.size(); left > 0; --left) {
            if (const Strut& strut = struts_[left - 1]; !settled_[strut.from]) {
                places[strut.from] = std::min(places[strut.from], places[strut.to] - strut.lengthAt(scale));
            }
        }
        return places;
    }

    /// How far the tightest of the open edges can still move. Below 0 the plots do not fit.
    [[nodiscard]] double leastPlay(double scale) const {
        const std::vector<double> low = earliest(scale);
        const std::vector<double> high = latest(scale);
        double least = endless;
        for (Index edge = 0; edge < settled_.size(); ++edge) {
            least = settled_[edge] ? least : std::min(least, high[edge] - low[edge]);
        }
        return least;
    }

    [[nodiscard]] double largestScale() const {
        Interval scales{0, 1e6};
        for (int halving = 0; halving < 48; ++halving) {
            const double middle = (scales.low + scales.high) / 2;
            (leastPlay(middle) >= 0 ? scales.low : scales.high) = middle;
        }
        return scales.low;
    }

    std::vector<double> fractions_{0, 1};
    /// In the order of their starts, so that one sweep finds the longest chain.
    std::vector<Strut> struts_;
    std::vector<std::optional<double>> settled_;
};

} // namespace

std::vector<Interval> shareOut(const std::vector<Claim>& claims, Interval pixels) {
    Edges edges(claims);
    const std::vector<double> places = edges.spreadOver(std::max(pixels.length(), 0.0));
    std::vector<Interval> stretches;
    stretches.reserve(claims.size());
    for (const Claim& claim : claims) {
        stretches.push_back(
            {pixels.low + places[edges.at(claim.share.low)], pixels.low + places[edges.at(claim.share.high)]});
    }
    return stretches;
}

double lengthNeededBy(const std::vector<Claim>& claims) {
    return claims.empty() ? 0 : Edges(claims).earliest(1).back();
}

} // namespace tessera::ui
