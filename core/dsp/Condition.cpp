#include "core/dsp/Condition.h"

#include "core/dsp/Resample.h"

#include <numeric>

namespace tessera {
namespace {

/// So many zeros in a row are digital silence. A recording with an offset never rests at zero for so long.
constexpr Index shortestSilenceSamples = 64;
/// The mean of a short sound is not quite zero either. Taking it away at once would leave a click at each end.
constexpr Index offsetRampSamples = offsetReachSamples - shortestSilenceSamples;

/// The stretches between the runs of digital silence.
std::vector<Range> soundingStretches(std::span<const float> samples) {
    std::vector<Range> stretches;
    for (auto from = samples.begin(); from != samples.end();) {
        const auto silence = std::search_n(from, samples.end(), shortestSilenceSamples, 0.0F);
        stretches.push_back(
            {static_cast<Index>(from - samples.begin()), static_cast<Index>(silence - samples.begin())});
        from = std::find_if(silence, samples.end(), [](float sample) { return sample != 0; });
    }
    return stretches;
}

Matrix withoutOffset(Matrix samples) {
    for (Index channel = 0; channel < samples.n_cols; ++channel) {
        const std::span<float> own = columnOf(samples, channel);
        Index sounding = 0;
        for (const Range stretch : soundingStretches(own)) {
            sounding += stretch.size();
        }
        const double sum =
            std::transform_reduce(own.begin(), own.end(), 0.0, std::plus(), [](double sample) { return sample; });
        subtractOffset(own, static_cast<float>(sum / static_cast<double>(std::max<Index>(sounding, 1))));
    }
    return samples;
}

/// The decoders give left and right first. The others go to both sides.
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

void subtractOffset(std::span<float> samples, float offset) {
    for (const Range stretch : soundingStretches(samples)) {
        const Index rampUp = stretch.begin == 0 ? 0 : offsetRampSamples;
        const Index rampDown = stretch.end == samples.size() ? 0 : offsetRampSamples;
        const auto shareOf = [](Index distance, Index ramp) {
            return distance < ramp ? static_cast<float>(distance) / static_cast<float>(ramp) : 1;
        };
        for (Index n = stretch.begin; n < stretch.end; ++n) {
            samples[n] -= offset * std::min(shareOf(n - stretch.begin, rampUp), shareOf(stretch.end - 1 - n, rampDown));
        }
    }
}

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
    constexpr Index momentSamples = 1024;
    for (Index channel = 0; channel < sound.channels(); ++channel) {
        const std::span<const float> samples = columnOf(sound.samples, channel);
        for (Index first = 0; first < samples.size(); first += momentSamples) {
            const auto moment = samples.subspan(first, std::min(momentSamples, samples.size() - first));
            if (arma::stddev(arma::conv_to<arma::vec>::from(Vector(moment.data(), moment.size()))) >= silenceRms) {
                return false;
            }
        }
    }
    return true;
}

} // namespace tessera
