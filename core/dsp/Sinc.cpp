#include "core/dsp/Sinc.h"

#include "core/kernels/Interpolation.h"

#include <map>
#include <mutex>
#include <numbers>

namespace tessera {
namespace {

constexpr Index sincReachSamples = 16;
/// With this many fractions, taking the nearest leaves an error 60 dB under a tone at a quarter of the rate.
constexpr Index fractionsPerSample = 512;

/// One side of a sinc under a Blackman window. It is flat up to 0.37 of the rate, and 70 dB down from 0.55.
const std::vector<float>& halfSinc() {
    static const std::vector<float> table = [] {
        constexpr double cutoffShareOfRate = 0.46;
        std::vector<float> values(sincReachSamples * fractionsPerSample + 1, 2 * cutoffShareOfRate);
        for (Index index = 1; index < values.size(); ++index) {
            const double angle = std::numbers::pi * static_cast<double>(index) / fractionsPerSample;
            const double window =
                0.42 + 0.5 * std::cos(angle / sincReachSamples) + 0.08 * std::cos(2 * angle / sincReachSamples);
            values[index] = static_cast<float>(window * std::sin(2 * cutoffShareOfRate * angle) / angle);
        }
        return values;
    }();
    return table;
}

} // namespace

SincReader::SincReader(double stepSamples) : stepSamples_(stepSamples) {
    const double width = std::max(stepSamples, 1.0);
    const Index taps =
        divideRoundingUp(static_cast<Index>(std::ceil(2 * sincReachSamples * width)), kernels::tapsPerVector) *
        kernels::tapsPerVector;
    const auto fractions = static_cast<Index>(std::ceil(fractionsPerSample / width));
    const std::vector<float>& sinc = halfSinc();
    weights_.zeros(taps, fractions + 1);
    for (Index fraction = 0; fraction <= fractions; ++fraction) {
        const double centre =
            static_cast<double>(reachSamples() - 1) + static_cast<double>(fraction) / static_cast<double>(fractions);
        for (Index tap = 0; tap < taps; ++tap) {
            const double place = std::abs(static_cast<double>(tap) - centre) * fractionsPerSample / width;
            if (const auto below = static_cast<Index>(place); below + 1 < sinc.size()) {
                const auto along = static_cast<float>(place - static_cast<double>(below));
                weights_.at(tap, fraction) =
                    (sinc[below] + along * (sinc[below + 1] - sinc[below])) / static_cast<float>(width);
            }
        }
    }
}

std::shared_ptr<const SincReader> SincReader::forStep(double stepSamples) {
    // Each takes about 70 kB.
    constexpr Index mostReaders = 256;
    static std::mutex mutex;
    static std::map<double, std::shared_ptr<const SincReader>> readers;
    const std::lock_guard lock(mutex);
    if (readers.size() >= mostReaders) {
        readers.clear();
    }
    std::shared_ptr<const SincReader>& reader = readers[stepSamples];
    if (!reader) {
        reader = std::make_shared<const SincReader>(stepSamples);
    }
    return reader;
}

void SincReader::read(const float* sample, Index first, std::span<float> readings) const {
    kernels::interpolate({weights_.memptr(), weights_.n_rows, weights_.n_cols}, sample - (reachSamples() - 1), first,
                         stepSamples_, readings);
}

} // namespace tessera
