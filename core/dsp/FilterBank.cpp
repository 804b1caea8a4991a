#include "core/dsp/FilterBank.h"

#include <numeric>

namespace tessera {

FilterBank::FilterBank(Index filters, Index bands, Index bins) : filters_(filters), gains_(bands) {
    for (Index filter = 0; filter < filters; ++filter) {
        filters_[filter] = trapezium(filter + 1, filter + 1, bins, false);
    }
    for (Index band = 0; band < bands; ++band) {
        gains_[band] = trapezium(filtersOf(band).begin + 1, filtersOf(band).end, bins, true);
    }
}

double FilterBank::centreOf(Index n) const {
    return (std::pow(10.0, static_cast<double>(n) / static_cast<double>(filters() + 1)) - 1) / 9;
}

FilterBank::Shape FilterBank::trapezium(Index first, Index last, Index bins, bool flatAtTheEnds) const {
    const auto binOf = [&](Index n) { return centreOf(n) * static_cast<double>(bins - 1); };
    const Range used{static_cast<Index>(std::ceil(binOf(first - 1))),
                     std::min(static_cast<Index>(binOf(last + 1) + 1e-6) + 1, bins)};
    Shape shape{used.begin, Vector(used.size())};
    for (Index bin = used.begin; bin < used.end; ++bin) {
        const auto place = static_cast<double>(bin);
        const double rising =
            flatAtTheEnds && first == 1 ? 1 : (place - binOf(first - 1)) / (binOf(first) - binOf(first - 1));
        const double falling =
            flatAtTheEnds && last == filters() ? 1 : (binOf(last + 1) - place) / (binOf(last + 1) - binOf(last));
        shape.weights[bin - used.begin] = static_cast<float>(std::clamp(std::min(rising, falling), 0.0, 1.0));
    }
    return shape;
}

void FilterBank::apply(std::span<const float> magnitudes, std::span<float> features) const {
    for (Index filter = 0; filter < filters(); ++filter) {
        const Shape& shape = filters_[filter];
        features[filter] =
            std::transform_reduce(shape.weights.begin(), shape.weights.end(), magnitudes.data() + shape.firstBin, 0.0F);
    }
}

} // namespace tessera
