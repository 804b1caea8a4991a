#pragma once

#include "core/base/Matrix.h"

namespace tessera {

/// Overlapping triangles from 0 Hz to half the rate, in bands of neighbours. The mosaicing vocoder's Eq. 1 and
/// Figure 5.
class FilterBank {
public:
    /// Weights for some neighbouring bins.
    struct Shape {
        Index firstBin = 0;
        Vector weights;

        [[nodiscard]] Range bins() const { return {firstBin, firstBin + weights.n_elem}; }
    };

    FilterBank(Index filters, Index bands, Index bins);

    [[nodiscard]] Index filters() const { return filters_.size(); }
    [[nodiscard]] Index bands() const { return gains_.size(); }
    [[nodiscard]] Range filtersOf(Index band) const {
        return {band * filters() / bands(), (band + 1) * filters() / bands()};
    }

    /// Filter n's centre as a share of half the rate. 0 and filters() + 1 give the two ends.
    [[nodiscard]] double centreOf(Index n) const;
    /// A band's gains for synthesis. The outer bands stay flat to the ends, so that all bands sum to one.
    [[nodiscard]] const Shape& gainsOf(Index band) const { return gains_[band]; }

    void apply(std::span<const float> magnitudes, std::span<float> features) const;

private:
    /// Rises from centre `first` - 1, is flat from `first` to `last`, and falls to centre `last` + 1.
    [[nodiscard]] Shape trapezium(Index first, Index last, Index bins, bool flatAtTheEnds) const;

    std::vector<Shape> filters_;
    std::vector<Shape> gains_;
};

} // namespace tessera
