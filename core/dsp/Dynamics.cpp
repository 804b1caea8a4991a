#include "core/dsp/Dynamics.h"

namespace tessera {
namespace {

constexpr Index blocksPerWindow = 8;

/// The mean square around the start of each block.
Vector envelopeOf(const Matrix& samples, Index blockSamples) {
    Vector energies(samples.n_rows / blockSamples + 2);
    for (Index channel = 0; channel < samples.n_cols; ++channel) {
        for (Index first = 0; first < samples.n_rows; first += blockSamples) {
            const auto block =
                columnOf(samples, channel).subspan(first, std::min(blockSamples, samples.n_rows - first));
            energies[first / blockSamples] += std::transform_reduce(block.begin(), block.end(), block.begin(), 0.0F);
        }
    }
    const Vector bell = arma::square(arma::sin(arma::linspace<Vector>(0.5, blocksPerWindow - 0.5, blocksPerWindow) *
                                               arma::fdatum::pi / blocksPerWindow));
    return Vector(arma::conv(energies, bell)).subvec(blocksPerWindow / 2 - 1, arma::size(energies)) /
           static_cast<float>(samples.n_cols);
}

} // namespace

Vector followingGains(const Matrix& samples, const Matrix& wanted, Index windowSamples, Interval limits) {
    const Index blockSamples = divideRoundingUp(windowSamples, blocksPerWindow);
    const Vector atBlocks =
        arma::clamp(arma::sqrt(envelopeOf(wanted, blockSamples) / (envelopeOf(samples, blockSamples) + 1e-30F)),
                    static_cast<float>(limits.low), static_cast<float>(limits.high));
    Vector gains(samples.n_rows);
    for (Index n = 0; n < gains.n_elem; ++n) {
        const float along = static_cast<float>(n % blockSamples) / static_cast<float>(blockSamples);
        gains[n] = (1 - along) * atBlocks[n / blockSamples] + along * atBlocks[n / blockSamples + 1];
    }
    return gains;
}

} // namespace tessera
