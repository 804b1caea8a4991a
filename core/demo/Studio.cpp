#include "core/demo/Studio.h"

#include <numbers>

namespace tessera::demo {

Sound master(Matrix samples) {
    const Index fadeSamples = samplesIn(0.02);
    const Vector ramp = arma::linspace<Vector>(0, 1, fadeSamples);
    samples.head_rows(fadeSamples) %= ramp;
    samples.tail_rows(fadeSamples) %= arma::reverse(ramp);
    samples *= static_cast<float>(decibelsToRatio(-3)) / peakOf(samples);
    return {rateHz, std::move(samples)};
}

Resonator::Resonator(double centreHz, double widthHz, int atRateHz)
    : radius_(std::exp(-std::numbers::pi * widthHz / atRateHz)),
      feedback_(2 * radius_ * std::cos(2 * std::numbers::pi * centreHz / atRateHz)) {}

double Resonator::operator()(double input) {
    const double damping = radius_ * radius_;
    const double output = (1 - damping) / 2 * (input - inputs_[1]) + feedback_ * outputs_[0] - damping * outputs_[1];
    inputs_ = {input, inputs_[0]};
    outputs_ = {output, outputs_[0]};
    return output;
}

} // namespace tessera::demo
