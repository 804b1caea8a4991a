#include "core/kernels/Interpolation.h"

#include "core/kernels/Targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/Interpolation.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tessera::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void interpolate(const FractionFilters& filters, const float* samples, Index first, double step, std::span<float> out) {
    constexpr hn::CappedTag<float, tapsPerVector> part;
    const auto placeOf = [step](Index reading) {
        return static_cast<double>(static_cast<std::int64_t>(reading)) * step;
    };
    const auto firstWhole = static_cast<std::int64_t>(placeOf(first));
    const auto halvesPerSample = static_cast<double>(2 * (filters.fractions - 1));
    for (Index reading = 0; reading < out.size(); ++reading) {
        const double place = placeOf(first + reading);
        const auto whole = static_cast<std::int64_t>(place);
        const auto halves = static_cast<std::int64_t>((place - static_cast<double>(whole)) * halvesPerSample);
        const float* weights = filters.weights + static_cast<Index>(halves + 1) / 2 * filters.taps;
        const float* window = samples + (whole - firstWhole);
        auto sum = hn::Zero(part);
        for (Index tap = 0; tap < filters.taps; tap += hn::Lanes(part)) {
            sum = hn::MulAdd(hn::LoadU(part, weights + tap), hn::LoadU(part, window + tap), sum);
        }
        out[reading] = hn::GetLane(hn::SumOfLanes(part, sum));
    }
}

} // namespace tessera::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::kernels {

HWY_EXPORT(interpolate);

void interpolate(const FractionFilters& filters, const float* samples, Index first, double step, std::span<float> out) {
    HWY_DYNAMIC_DISPATCH(interpolate)(filters, samples, first, step, out);
}

} // namespace tessera::kernels
#endif
