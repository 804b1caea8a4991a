#include "core/dsp/Subsonics.h"

#include <numbers>
#include <numeric>

namespace tessera {
namespace {

constexpr double subsonicReachSeconds = 0.075;
constexpr double subsonicPointsPerSecond = 1000;

/// The mean under a triangle around every `step`th sample. A plain mean would fold tones near the points' rate down
/// into the rumble. The first and the last lack one side.
std::vector<float> meansAtPoints(std::span<const float> samples, Index step) {
    std::vector<float> means(samples.size() / step + 1);
    const float share = 1 / static_cast<float>(step);
    for (Index point = 0; point + 1 < means.size(); ++point) {
        float sum = 0;
        float sumOfSums = 0;
        for (const float sample : samples.subspan(point * step, step)) {
            sum += sample;
            sumOfSums += sum;
        }
        means[point] += share * share * sumOfSums;
        means[point + 1] = share * (sum - share * sumOfSums);
    }
    return means;
}

} // namespace

SubsonicFilter::SubsonicFilter(double rateHz, double cutoffHz)
    : stepSamples_(std::max<Index>(static_cast<Index>(rateHz / subsonicPointsPerSecond), 1)) {
    const double stepSeconds = static_cast<double>(stepSamples_) / rateHz;
    const auto reach = static_cast<int>(subsonicReachSeconds / stepSeconds);
    for (int point = -reach; point <= reach; ++point) {
        const double phase = 2 * std::numbers::pi * cutoffHz * stepSeconds * point;
        const double hann = 1 + std::cos(std::numbers::pi * point / (reach + 1));
        taps_.push_back(static_cast<float>(hann * (point == 0 ? 1 : std::sin(phase) / phase)));
    }
    const float sum = std::accumulate(taps_.begin(), taps_.end(), 0.0F);
    for (float& tap : taps_) {
        tap /= sum;
    }
}

Matrix SubsonicFilter::apply(const Matrix& input, std::int64_t first) const {
    const Index margin = marginSamples();
    Matrix output = input.rows(margin, input.n_rows - margin - 1);
    // The points lie on multiples of the step in the whole sound. The output begins this far past one of them.
    const auto step = static_cast<std::int64_t>(stepSamples_);
    const auto lateSamples = static_cast<Index>((first % step + step) % step);
    const Index points = divideRoundingUp(lateSamples + output.n_rows, stepSamples_) + 1;
    const Vector ramp = arma::regspace<Vector>(0, static_cast<float>(step - 1)) / static_cast<float>(step);
    for (Index channel = 0; channel < input.n_cols; ++channel) {
        const std::vector<float> means =
            meansAtPoints(columnOf(input, channel).subspan(stepSamples_ - lateSamples), stepSamples_);
        std::vector<float> rumble(points);
        for (Index tap = 0; tap < taps_.size(); ++tap) {
            for (Index point = 0; point < points; ++point) {
                rumble[point] += taps_[tap] * means[1 + tap + point];
            }
        }
        float* sample = output.colptr(channel);
        for (Index point = 0; point + 1 < points; ++point) {
            const float from = rumble[point];
            const float rise = rumble[point + 1] - from;
            const Index end = std::min(stepSamples_, lateSamples + output.n_rows - point * stepSamples_);
            for (Index n = point == 0 ? lateSamples : 0; n < end; ++n) {
                *sample++ -= from + rise * ramp[n];
            }
        }
    }
    return output;
}

Matrix withoutSubsonics(const Matrix& samples, int rateHz) {
    if (samples.empty()) {
        return samples;
    }
    const SubsonicFilter filter(rateHz);
    Matrix padded(samples.n_rows + 2 * filter.marginSamples(), samples.n_cols);
    padded.submat(filter.marginSamples(), 0, arma::size(samples)) = samples;
    return filter.apply(padded, 0);
}

LiveSubsonicFilter::LiveSubsonicFilter(int rateHz) {
    const double warped = std::tan(std::numbers::pi * strictCutoffHz / rateHz);
    for (Index number = 0; number < biquads_.size(); ++number) {
        const double damping = 2 * std::cos(std::numbers::pi * static_cast<double>(2 * number + 1) / 8);
        const double gain = 1 / (1 + damping * warped + warped * warped);
        biquads_.at(number) = {gain,
                               {2 * (warped * warped - 1) * gain, (1 - damping * warped + warped * warped) * gain}};
    }
}

float LiveSubsonicFilter::next(float sample) {
    // Under this a state is dropped, so that silence comes to be exact and never meets slow denormal numbers.
    constexpr double leastState = 1e-12;
    double value = sample;
    for (auto& [gain, feedback, state] : biquads_) {
        const double input = gain * value;
        value = input + state[0];
        state = {state[1] - 2 * input - feedback[0] * value, input - feedback[1] * value};
        if (std::abs(state[0]) + std::abs(state[1]) < leastState) {
            state = {};
        }
    }
    return static_cast<float>(value);
}

} // namespace tessera
