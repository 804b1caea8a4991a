#include "core/dsp/FrequencyWarp.h"

#include "core/base/Units.h"

namespace tessera {
namespace {

void scaleToUnitPeak(std::span<float> values) {
    const float peak = std::ranges::max(values) + 1e-30F;
    std::ranges::transform(values, values.begin(), [peak](float value) { return value / peak; });
}

} // namespace

FrequencyWarp::FrequencyWarp(double mostSemitones)
    : mostRatio_(semitonesToRatio(mostSemitones)), from_(1, mostBins), to_(1, mostBins), dtw_(mostBins, mostBins) {}

void FrequencyWarp::align(std::span<const float> powers, Range bins) {
    bins_ = {std::min(bins.begin, mostBins), std::min(bins.end, mostBins)};
    if (bins_.size() == 0) {
        return;
    }
    for (Index bin = bins_.begin; bin < bins_.end; ++bin) {
        from_[bin] = std::sqrt(powers[bin]);
        to_[bin] = goal_[bin];
    }
    for (Matrix* spectrum : {&from_, &to_}) {
        scaleToUnitPeak({spectrum->colptr(bins_.begin), bins_.size()});
    }
    dtw_.compare({&from_, bins_}, {&to_, bins_}, {0, 1});
}

std::optional<double> FrequencyWarp::destinationOf(Index bin) const {
    if (!bins_.contains(bin)) {
        return std::nullopt;
    }
    const Range paired = dtw_.pairedWith(bin - bins_.begin);
    const std::span<const float> candidates = goal_.subspan(bins_.begin + paired.begin, paired.size());
    Index peak =
        bins_.begin + paired.begin + static_cast<Index>(std::ranges::max_element(candidates) - candidates.begin());
    while (peak + 1 < goal_.size() && goal_[peak + 1] > goal_[peak]) {
        ++peak;
    }
    while (peak > 0 && goal_[peak - 1] > goal_[peak]) {
        --peak;
    }
    if (peak == 0 || peak + 1 == goal_.size() || goal_[peak] == 0) {
        return std::nullopt;
    }
    // Under a Hann window the three bins of a sine's peak tell its frequency exactly.
    const double place = static_cast<double>(peak) + 2.0 * (goal_[peak + 1] - goal_[peak - 1]) /
                                                         (goal_[peak - 1] + 2.0 * goal_[peak] + goal_[peak + 1]);
    const auto origin = static_cast<double>(bin);
    return std::max(place, origin) <= mostRatio_ * std::min(place, origin) ? std::optional(place) : std::nullopt;
}

} // namespace tessera
