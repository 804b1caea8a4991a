#include "core/methods/mosaic/grains/Levels.h"

#include "core/arrangement/Render.h"

#include <numbers>
#include <numeric>

namespace tessera::mosaic::grains {
namespace {

constexpr Index stepsPerLevelWindow = 8;
/// A frame is too long to hold an attack, so the level may lift one by 12 dB.
constexpr double mostLevelGain = 4;

/// Of the samples between one point and the next.
struct StepSummary {
    std::array<double, 2> meanOfChannel{};
    double meanSquare = 0;
    double peak = 0;
};

std::vector<StepSummary> summariseSteps(const Arrangement& arrangement, const SampleGrid& points, Index count,
                                        Context& context) {
    const Renderer renderer(arrangement);
    const Index step = points.stepSamples;
    std::vector<StepSummary> summaries(count);
    context.forEachBlock({0, count}, divideRoundingUp(Renderer::stretchSamples, step), [&](Range block) {
        const Matrix samples = renderer.stretch(points.placeOf(block.begin), block.size() * step, context);
        for (Index point = block.begin; point < block.end; ++point) {
            StepSummary& summary = summaries[point];
            for (Index channel = 0; channel < samples.n_cols; ++channel) {
                double sum = 0;
                double squares = 0;
                float peak = 0;
                for (const float sample : columnOf(samples, channel).subspan((point - block.begin) * step, step)) {
                    sum += sample;
                    squares += static_cast<double>(sample) * sample;
                    peak = std::max(peak, std::abs(sample));
                }
                summary.meanOfChannel.at(channel) = sum / static_cast<double>(step);
                summary.meanSquare += squares / static_cast<double>(step * samples.n_cols);
                summary.peak = std::max<double>(summary.peak, peak);
            }
        }
    });
    return summaries;
}

/// The variance under a Hann window around a point. Unlike the mean square, it takes an offset for silence.
double powerAround(const std::vector<StepSummary>& steps, Index point, Index channels) {
    static const auto weights = [] {
        std::array<double, stepsPerLevelWindow> bell{};
        for (Index n = 0; n < bell.size(); ++n) {
            bell.at(n) =
                2 * std::pow(std::sin(std::numbers::pi * (static_cast<double>(n) + 0.5) / stepsPerLevelWindow), 2) /
                stepsPerLevelWindow;
        }
        return bell;
    }();
    StepSummary sum;
    for (Index n = 0; n < weights.size(); ++n) {
        // A step before the first wraps around, and so lands outside too.
        if (const Index step = point + n - weights.size() / 2; step < steps.size()) {
            sum.meanOfChannel[0] += weights.at(n) * steps[step].meanOfChannel[0];
            sum.meanOfChannel[1] += weights.at(n) * steps[step].meanOfChannel[1];
            sum.meanSquare += weights.at(n) * steps[step].meanSquare;
        }
    }
    const double offsets = sum.meanOfChannel[0] * sum.meanOfChannel[0] + sum.meanOfChannel[1] * sum.meanOfChannel[1];
    return std::max(0.0, sum.meanSquare - offsets / static_cast<double>(channels));
}

/// Turns the levels down around each peak that would be too high, in ramps of one window.
void limitPeaks(std::vector<float>& levels, const std::vector<StepSummary>& steps) {
    const Range all{0, levels.size()};
    std::vector<double> allowed(levels.size());
    for (Index point = 0; point < levels.size(); ++point) {
        const double peak = std::max(steps[point].peak, steps[std::max<Index>(point, 1) - 1].peak);
        allowed[point] = std::min(1.0, highestPeak / (levels[point] * peak + 1e-30));
    }
    const auto around = [all](const std::vector<double>& values, Index point) {
        const Range near = Range{point, point + 1}.widened(stepsPerLevelWindow / 2, all);
        return std::span(values).subspan(near.begin, near.size());
    };
    std::vector<double> held(levels.size());
    for (Index point = 0; point < levels.size(); ++point) {
        held[point] = std::ranges::min(around(allowed, point));
    }
    for (Index point = 0; point < levels.size(); ++point) {
        const std::span<const double> near = around(held, point);
        levels[point] *=
            static_cast<float>(std::accumulate(near.begin(), near.end(), 0.0) / static_cast<double>(near.size()));
    }
}

} // namespace

Index levelStepSamples(double windowSeconds, int rateHz) {
    return divideRoundingUp(static_cast<Index>(windowSeconds * rateHz), stepsPerLevelWindow);
}

std::vector<float> levelsTowards(const Arrangement* target, const Arrangement& mix, const SampleGrid& points,
                                 Index count, Context& context) {
    const std::vector<StepSummary> have = summariseSteps(mix, points, count, context);
    std::vector<float> levels(count, 1);
    if (target != nullptr) {
        const std::vector<StepSummary> want = summariseSteps(*target, points, count, context);
        for (Index point = 0; point < count; ++point) {
            const double ratio =
                powerAround(want, point, target->channels) / (powerAround(have, point, mix.channels) + 1e-30);
            levels[point] = static_cast<float>(std::min(std::sqrt(ratio), mostLevelGain));
        }
    }
    limitPeaks(levels, have);
    return levels;
}

} // namespace tessera::mosaic::grains
