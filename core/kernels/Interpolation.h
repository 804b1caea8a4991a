#pragma once

#include "core/base/Index.h"

#include <span>

namespace tessera::kernels {

/// The number of taps is a multiple of this.
constexpr Index tapsPerVector = 8;

/// A filter for each of some evenly spaced fractions of a sample, from 0 to 1 inclusive, one after the other.
struct FractionFilters {
    const float* weights = nullptr;
    Index taps = 0;
    Index fractions = 0;
};

/// out[i] is the signal at (first + i) · step, through the filter of the nearest fraction. `samples` points at the
/// first tap of out[0].
void interpolate(const FractionFilters& filters, const float* samples, Index first, double step, std::span<float> out);

} // namespace tessera::kernels
