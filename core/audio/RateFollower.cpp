#include "core/audio/RateFollower.h"

#include <cmath>

namespace tessera {

RateFollower::RateFollower(Index blockSamples, double longestStride)
    : reachSamples_(Interpolator::reachSamples(longestStride)),
      window_(2 * reachSamples_ + static_cast<Index>(std::ceil(static_cast<double>(blockSamples) * longestStride)) + 2),
      filled_(reachSamples_), place_(static_cast<double>(reachSamples_)) {}

bool RateFollower::read(SpscQueue<float>& ring, double stride, std::span<float> block) {
    const double end = place_ + static_cast<double>(block.size()) * stride;
    const Index lacking = static_cast<Index>(end) + reachSamples_ - filled_;
    if (ring.size() < lacking) {
        return false;
    }
    filled_ += ring.pop(std::span(window_).subspan(filled_, lacking));
    for (Index sample = 0; sample < block.size(); ++sample) {
        block[sample] = interpolator_.read(std::span(window_).first(filled_),
                                           place_ + static_cast<double>(sample) * stride, stride);
    }
    const Index passed = static_cast<Index>(end) - reachSamples_;
    std::shift_left(window_.begin(), window_.end(), static_cast<std::ptrdiff_t>(passed));
    filled_ -= passed;
    place_ = end - static_cast<double>(passed);
    return true;
}

double RateFollower::placeIn(const SpscQueue<float>& ring) const {
    return static_cast<double>(ring.popped()) - static_cast<double>(filled_) + place_;
}

} // namespace tessera
