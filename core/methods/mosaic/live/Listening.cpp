#include "core/methods/mosaic/live/Listening.h"

#include "core/kernels/Cells.h"

#include <numbers>
#include <numeric>

namespace tessera::mosaic::live {
namespace {

float sineSquared(double halfTurns) {
    return static_cast<float>(std::pow(std::sin(std::numbers::pi * halfTurns), 2));
}

} // namespace

OffsetRemover::OffsetRemover(int rateHz) {
    constexpr double offsetBelowHz = 10;
    pull_ = static_cast<float>(1 - std::exp(-2 * std::numbers::pi * offsetBelowHz / rateHz));
}

RunningSpectrum::RunningSpectrum(const BandLayout& layout, int rateHz)
    : meter_(layout, rateHz), window_(meter_.stft().windowSamples()), recent_(window_), buffers_(window_.size()),
      powers_(layout.bands(), 1), codes_(layout.bands()) {
    // Any such window has the mean square of a Hann window, which the meter expects.
    constexpr double fallingShare = 1.0 / 16;
    for (Index n = 0; n < window_.size(); ++n) {
        const double place = (static_cast<double>(n) + 0.5) / static_cast<double>(window_.size());
        window_[n] = sineSquared(std::min(place / (1 - fallingShare), (1 - place) / fallingShare) / 2);
    }
    // Until the first sound, the codes are those of pink noise.
    grains::encode(powers_, codes_);
}

void RunningSpectrum::listen() {
    const std::span<float> samples = buffers_.samples();
    std::ranges::rotate_copy(recent_, recent_.begin() + static_cast<std::ptrdiff_t>(oldest_), samples.begin());
    kernels::multiply(samples.data(), window_.data(), samples);
    meter_.stft().fft().forward(buffers_);
    std::ranges::fill(powers_, 0.0F);
    meter_.addPowers(buffers_, powers_);
    constexpr float leastPower = 1e-18F;
    level_ = kernels::sum(powers_) > leastPower ? grains::encode(powers_, codes_).level : 0;
}

LevelFollower::LevelFollower(const Timing& timing) : stepSamples_(timing.levelStepSamples) {
    for (Index step = 0; step < bellSteps; ++step) {
        bell_.at(step) = 2 * sineSquared((static_cast<double>(step) + 0.5) / bellSteps) /
                         static_cast<float>(bellSteps * stepSamples_);
    }
}

void LevelFollower::endStep() {
    std::shift_left(steps_.begin(), steps_.end(), 1);
    steps_.back() = std::exchange(squares_, 0);
    filled_ = 0;
    from_ = std::exchange(to_, std::sqrt(std::inner_product(bell_.begin(), bell_.end(), steps_.begin(), 0.0F)));
}

} // namespace tessera::mosaic::live
