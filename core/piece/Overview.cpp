#include "core/piece/Overview.h"

#include "core/base/Sound.h"
#include "core/dsp/Bands.h"
#include "core/dsp/Beats.h"

namespace tessera {
namespace {

std::vector<double> barSecondsOf(const Sound& sound, Context& context) {
    const Index window = quickWindowSamples(0.046 * sound.rateHz);
    const Stft stft(window, window / 4);
    const Vector mono = arma::mean(sound.samples, 1);
    Vector flux(stft.frames(mono.n_elem));
    Vector sums(flux.n_elem);
    context.forEachBlock({1, flux.n_elem}, 256, [&](Range block) {
        const Matrix magnitudes = stft.magnitudes(columnOf(mono, 0), Range{block.begin - 1, block.end});
        for (Index column = 1; column < magnitudes.n_cols; ++column) {
            flux[block.begin + column - 1] =
                spectralFlux(columnOf(magnitudes, column - 1), columnOf(magnitudes, column));
            sums[block.begin + column - 1] = arma::accu(magnitudes.col(column));
        }
    });
    flux /= arma::mean(sums) + 1e-20F;
    const double framesPerSecond = sound.rateHz / static_cast<double>(stft.hopSamples());
    std::vector<double> seconds;
    for (const Index frame : measureStarts(trackBeats(flux, framesPerSecond), flux)) {
        seconds.push_back(static_cast<double>(frame) / framesPerSecond);
    }
    return seconds;
}

} // namespace

Overview overviewOf(const Sound& sound, Context& context) {
    constexpr Index samplesPerPeak = 128;
    Overview overview{static_cast<double>(samplesPerPeak) / sound.rateHz,
                      std::vector<float>(divideRoundingUp(sound.length(), samplesPerPeak))};
    context.forEachBlock({0, overview.peaks.size()}, 1024, [&](Range block) {
        for (Index peak = block.begin; peak < block.end; ++peak) {
            const Index end = std::min((peak + 1) * samplesPerPeak, sound.length());
            overview.peaks[peak] = arma::abs(sound.samples.rows(peak * samplesPerPeak, end - 1)).max();
        }
    });
    overview.barSeconds = barSecondsOf(sound, context);
    return overview;
}

} // namespace tessera
