#include "core/dsp/Condition.h"

#include "core/dsp/Resample.h"

#include <numeric>

namespace tessera {
namespace {

Matrix withoutOffset(Matrix samples) {
    for (Index channel = 0; channel < samples.n_cols; ++channel) {
        const std::span<const float> own = columnOf(samples, channel);
        const double mean =
            std::transform_reduce(own.begin(), own.end(), 0.0, std::plus(), [](double sample) { return sample; }) /
            static_cast<double>(own.size());
        samples.col(channel) -= static_cast<float>(mean);
    }
    return samples;
}

/// The first two channels are left and right in every common layout. The others go to both sides.
Matrix mixToStereo(const Matrix& samples) {
    if (samples.n_cols == 1) {
        return arma::repmat(samples, 1, 2);
    }
    Matrix stereo = samples.head_cols(2);
    for (Index channel = 2; channel < samples.n_cols; ++channel) {
        stereo.each_col() += samples.col(channel) / 2;
    }
    return stereo * (2 / static_cast<float>(samples.n_cols));
}

} // namespace

Matrix mixToMono(const Matrix& samples) {
    Matrix mean = arma::mean(samples, 1);
    if (samples.n_cols == 1) {
        return mean;
    }
    // One live channel among n gives a mean of 1/n of it. Half of that takes cancellation.
    const arma::frowvec energies = arma::sum(arma::square(samples), 0);
    Matrix strongest = samples.col(energies.index_max());
    const bool cancels = 2 * static_cast<double>(samples.n_cols) * rootMeanSquare(mean) < rootMeanSquare(strongest);
    return cancels ? strongest : mean;
}

Matrix withChannels(Matrix samples, Index channels) {
    if (samples.n_cols == channels) {
        return samples;
    }
    return channels == 1 ? mixToMono(samples) : mixToStereo(samples);
}

Sound condition(const Sound& sound, int rateHz, Index channels, const Context& context) {
    // The offset goes first: resampled, it would leave a step at each end.
    Matrix samples = withChannels(withoutOffset(sound.samples), channels);
    if (sound.rateHz != rateHz) {
        samples = resample(samples, sound.rateHz, rateHz, context);
    }
    return {rateHz, std::move(samples)};
}

bool isSilent(const Sound& sound) {
    for (Index channel = 0; channel < sound.channels(); ++channel) {
        const std::span<const float> samples = columnOf(sound.samples, channel);
        if (std::ranges::adjacent_find(samples, std::not_equal_to<>()) != samples.end()) {
            return false;
        }
    }
    return true;
}

} // namespace tessera
