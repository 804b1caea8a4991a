#include "core/arrangement/Filter.h"

#include "core/base/Units.h"
#include "core/kernels/Cells.h"

namespace tessera {
namespace {

void applyLevels(const Filter& filter, SamplePlace first, Matrix& samples) {
    const auto last = static_cast<double>(filter.levels.size() - 1);
    const double pointsPerSample = 1 / static_cast<double>(filter.levelPoints.stepSamples);
    Vector gains(samples.n_rows, arma::fill::none);
    for (Index n = 0; n < gains.n_elem; ++n) {
        const SamplePlace sinceFirstPoint = first + static_cast<SamplePlace>(n) - filter.levelPoints.first;
        const double point = std::clamp(static_cast<double>(sinceFirstPoint) * pointsPerSample, 0.0, last);
        const auto below = static_cast<Index>(point);
        const auto along = static_cast<float>(point - static_cast<double>(below));
        gains[n] = (1 - along) * filter.levels[below] + (along > 0 ? along * filter.levels[below + 1] : 0);
    }
    samples.each_col() %= gains;
}

} // namespace

Range SampleGrid::pointsIn(SamplePlace from, SamplePlace to, Index count) const {
    const auto firstFrom = [&](SamplePlace place) {
        return std::min(count,
                        divideRoundingUp(static_cast<Index>(std::max<SamplePlace>(place - first, 0)), stepSamples));
    };
    return {firstFrom(from), firstFrom(std::max(from, to))};
}

FilterPass::FilterPass(const Filter& filter, int rateHz)
    : filter_(&filter), meter_(filter.layout, rateHz), spread_(filter.layout, rateHz, meter_.stft().windowSamples()) {
    for (int step = INT8_MIN; step <= INT8_MAX; ++step) {
        gainOfStep_.at(static_cast<std::uint8_t>(step)) = static_cast<float>(decibelsToRatio(step * Filter::stepDb));
    }
}

Index FilterPass::marginSamples() const {
    return filter_->bandSteps.empty() ? 0 : meter_.stft().windowSamples();
}

Matrix FilterPass::apply(const SignalExcerpt& input) const {
    Matrix output = filter_->bandSteps.empty() ? input.samples : withBandGains(input);
    if (!filter_->levels.empty()) {
        applyLevels(*filter_, input.first + static_cast<SamplePlace>(marginSamples()), output);
    }
    return output;
}

/// The least-squares overlap-add of the frames, each with its bins scaled.
Matrix FilterPass::withBandGains(const SignalExcerpt& input) const {
    const Stft& stft = meter_.stft();
    const Index window = stft.windowSamples();
    const auto half = static_cast<SamplePlace>(window / 2);
    const Range frames = filter_->frames.pointsIn(input.first + half, input.end() - half + 1,
                                                  filter_->bandSteps.size() / filter_->layout.bands());
    Matrix sum(arma::size(input.samples));
    Vector weight(sum.n_rows);
    Fft::Buffers buffers(window);
    std::vector<float> bandGains(filter_->layout.bands());
    std::vector<float> binGains(stft.bins());
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        const auto start = static_cast<Index>(filter_->frames.placeOf(frame) - half - input.first);
        std::ranges::transform(std::span(filter_->bandSteps).subspan(frame * bandGains.size(), bandGains.size()),
                               bandGains.begin(),
                               [this](std::int8_t step) { return gainOfStep_[static_cast<std::uint8_t>(step)]; });
        spread_.apply(bandGains, binGains);
        for (Index channel = 0; channel < sum.n_cols; ++channel) {
            stft.analyseAt(columnOf(input.samples, channel), start + window / 2, buffers);
            std::ranges::transform(buffers.bins(), binGains, buffers.bins().begin(), std::multiplies());
            stft.fft().inverse(buffers);
            kernels::multiplyAdd(buffers.samples().data(), stft.window().memptr(),
                                 columnOf(sum, channel).subspan(start, window));
        }
        kernels::multiplyAdd(stft.window().memptr(), stft.window().memptr(),
                             columnOf(weight, 0).subspan(start, window));
    }
    // Beyond the first and the last frame the sound fades out, where dividing by the weight would blow it up.
    sum.each_col() /= arma::clamp(weight, 0.25F, INFINITY) * static_cast<float>(window);
    return sum.rows(window, sum.n_rows - window - 1);
}

} // namespace tessera
