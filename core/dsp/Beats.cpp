#include "core/dsp/Beats.h"

#include <numeric>

namespace tessera {
namespace {

constexpr Index beatsPerMeasure = 4;
/// A steady tone's flux wavers less than this, however regularly.
constexpr double leastFluxDeviation = 0.005;
constexpr double leastPeriodicity = 0.2;
/// How dearly an interval pays for departing from the period.
constexpr double tightness = 100;

/// Smoothed over about 20 ms, so that a beat may fall between two frames, and with its slow swell removed.
Vector onsetStrength(const Vector& flux, double framesPerSecond) {
    const auto smoothed = [&](double seconds) {
        const Vector offsets = arma::linspace<Vector>(-2, 2, 2 * static_cast<Index>(2 * seconds * framesPerSecond) + 3);
        const Vector bell = arma::exp(-arma::square(offsets) / 2);
        return Vector(arma::conv(flux, bell, "same") / arma::conv(arma::ones<Vector>(flux.n_elem), bell, "same"));
    };
    return smoothed(0.012) - smoothed(0.4);
}

/// In frames, or 0. Tempos near 120 a minute are preferred.
Index estimatePeriod(const Vector& strength, double framesPerSecond) {
    const auto correlation = [&strength](Index lag) {
        return std::transform_reduce(strength.begin() + lag, strength.end(), strength.begin(), 0.0);
    };
    Index period = 0;
    double best = 0;
    for (auto lag = static_cast<Index>(0.25 * framesPerSecond) + 1;
         static_cast<double>(lag) <= 1.5 * framesPerSecond && 4 * lag < strength.n_elem; ++lag) {
        const double octaves = std::log2(static_cast<double>(lag) / (0.5 * framesPerSecond));
        if (const double score = correlation(lag) * std::exp(-octaves * octaves / 2); score > best) {
            best = score;
            period = lag;
        }
    }
    // Noise correlates with itself by chance, the more the shorter it is.
    const double chance = 0.9 / std::sqrt(static_cast<double>(strength.n_elem) / framesPerSecond);
    return period > 0 && correlation(period) > std::max(leastPeriodicity, std::min(chance, 0.6)) * correlation(0)
               ? period
               : 0;
}

} // namespace

float spectralFlux(std::span<const float> previous, std::span<const float> current) {
    return std::transform_reduce(current.begin(), current.end(), previous.begin(), 0.0F, std::plus(),
                                 [](float now, float before) { return std::max(now - before, 0.0F); });
}

Beats trackBeats(const Vector& flux, double framesPerSecond) {
    Vector strength = onsetStrength(flux, framesPerSecond);
    const double deviation = arma::stddev(strength);
    const Index period = deviation > leastFluxDeviation ? estimatePeriod(strength, framesPerSecond) : 0;
    if (period == 0) {
        return {};
    }
    arma::vec penalties(2 * period + 1);
    for (Index interval = 1; interval < penalties.n_elem; ++interval) {
        penalties[interval] =
            tightness * std::pow(std::log(static_cast<double>(interval) / static_cast<double>(period)), 2);
    }
    arma::vec scores(strength.n_elem);
    std::vector<Index> intervalBefore(strength.n_elem);
    for (Index frame = 0; frame < strength.n_elem; ++frame) {
        for (Index interval = period / 2 + 1; interval <= std::min(frame, 2 * period); ++interval) {
            if (const double score = scores[frame - interval] - penalties[interval]; score > scores[frame]) {
                scores[frame] = score;
                intervalBefore[frame] = interval;
            }
        }
        scores[frame] += strength[frame] / deviation;
    }
    Beats beats{.frames = {strength.n_elem - period + scores.tail(period).index_max()}};
    while (intervalBefore[beats.frames.back()] > 0) {
        beats.frames.push_back(beats.frames.back() - intervalBefore[beats.frames.back()]);
    }
    std::ranges::reverse(beats.frames);
    if (beats.frames.size() <= beatsPerMeasure) {
        return {};
    }
    beats.perMinute = 60 * framesPerSecond * static_cast<double>(beats.frames.size() - 1) /
                      static_cast<double>(beats.frames.back() - beats.frames.front());
    return beats;
}

std::vector<Index> measureStarts(const Beats& beats, const Vector& flux) {
    std::vector<Index> best;
    float strongest = -1;
    for (Index first = 0; first < std::min<Index>(beatsPerMeasure, beats.frames.size()); ++first) {
        std::vector<Index> starts;
        for (Index beat = first; beat < beats.frames.size(); beat += beatsPerMeasure) {
            starts.push_back(beats.frames[beat]);
        }
        if (const float strength = arma::mean(flux.elem(arma::uvec(starts))); strength > strongest) {
            strongest = strength;
            best = starts;
        }
    }
    return best;
}

} // namespace tessera
