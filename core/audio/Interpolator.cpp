#include "core/audio/Interpolator.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tessera {
namespace {

constexpr Index zeroCrossings = 24;
constexpr Index pointsPerCrossing = 256;

} // namespace

Interpolator::Interpolator() : kernel_(zeroCrossings * pointsPerCrossing + 2) {
    kernel_[0] = 1;
    for (Index point = 1; point < zeroCrossings * pointsPerCrossing; ++point) {
        const double angle = std::numbers::pi * static_cast<double>(point) / pointsPerCrossing;
        const double blackman =
            0.42 + 0.5 * std::cos(angle / zeroCrossings) + 0.08 * std::cos(2 * angle / zeroCrossings);
        kernel_[point] = point % pointsPerCrossing == 0 ? 0 : static_cast<float>(blackman * std::sin(angle) / angle);
    }
}

Index Interpolator::reachSamples(double stride) {
    return static_cast<Index>(std::ceil(zeroCrossings * std::max(stride, 1.0))) + 1;
}

float Interpolator::read(std::span<const float> signal, double place, double stride) const {
    const double width = std::max(stride, 1.0);
    const auto inside = [&signal](double index) {
        return static_cast<Index>(std::clamp(index, 0.0, static_cast<double>(signal.size())));
    };
    const Range taps{inside(std::ceil(place - zeroCrossings * width)),
                     inside(std::floor(place + zeroCrossings * width) + 1)};
    const double pointsPerSample = pointsPerCrossing / width;
    float sum = 0;
    for (Index tap = taps.begin; tap < taps.end; ++tap) {
        const double point = std::abs(static_cast<double>(tap) - place) * pointsPerSample;
        const auto below = static_cast<unsigned>(point);
        sum +=
            signal[tap] * (kernel_[below] + (kernel_[below + 1] - kernel_[below]) * static_cast<float>(point - below));
    }
    return sum / static_cast<float>(width);
}

} // namespace tessera
