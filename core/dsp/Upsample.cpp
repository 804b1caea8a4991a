#include "core/dsp/Upsample.h"

#include "core/kernels/Products.h"

#include <numbers>

namespace tessera {
namespace {

constexpr Index upsamplingReach = 32;

/// For the place `fraction` after sample 0, the weights of the samples from 1 - reach to reach, under a Blackman
/// window.
Vector weightsBetween(double fraction) {
    Vector weights(2 * upsamplingReach);
    for (Index tap = 0; tap < weights.n_elem; ++tap) {
        const double angle = std::numbers::pi * (static_cast<double>(tap + 1) - upsamplingReach - fraction);
        const double window =
            0.42 + 0.5 * std::cos(angle / upsamplingReach) + 0.08 * std::cos(2 * angle / upsamplingReach);
        weights[tap] = static_cast<float>(window * std::sin(angle) / angle);
    }
    return weights;
}

} // namespace

Matrix upsample(const Matrix& samples, Index factor, Context& context) {
    const Matrix margin(upsamplingReach, samples.n_cols);
    const Matrix padded = arma::join_cols(margin, samples, margin);
    Matrix dense = arma::repelem(samples, factor, 1);
    for (Index phase = 1; phase < factor; ++phase) {
        const Vector weights = weightsBetween(static_cast<double>(phase) / static_cast<double>(factor));
        context.forEachBlock({0, samples.n_rows}, 1U << 16U, [&](Range block) {
            for (Index channel = 0; channel < samples.n_cols; ++channel) {
                for (Index sample = block.begin; sample < block.end; ++sample) {
                    dense.at(sample * factor + phase, channel) =
                        kernels::dot(padded.colptr(channel) + sample + 1, weights.memptr(), weights.n_elem);
                }
            }
        });
    }
    return dense;
}

} // namespace tessera
