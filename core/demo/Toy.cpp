#include "core/demo/Toy.h"

#include <numbers>

namespace tessera::demo {
namespace {

/// `frames` frames of the sweep, from each of `firstFrames` in turn.
Sound stretchesOfSweep(const std::vector<int>& firstFrames, int frames) {
    constexpr double startHz = 40;
    constexpr double hertzPerSecond = 13500;
    std::vector<float> samples;
    for (const int first : firstFrames) {
        for (int n = first * toyHopSamples; n < (first + frames) * toyHopSamples; ++n) {
            const double seconds = static_cast<double>(n) / toyRateHz;
            const double turns = (startHz + hertzPerSecond * seconds / 2) * seconds;
            samples.push_back(static_cast<float>(0.8 * std::cos(2 * std::numbers::pi * turns)));
        }
    }
    // One sample more would begin another frame.
    samples.pop_back();
    return {toyRateHz, Vector(samples)};
}

} // namespace

Sound toySource() {
    return stretchesOfSweep({0}, 8);
}

Sound toyTarget() {
    return stretchesOfSweep({3, 0}, 5);
}

} // namespace tessera::demo
