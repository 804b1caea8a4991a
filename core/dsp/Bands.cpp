#include "core/dsp/Bands.h"

#include "core/base/Units.h"

#include <numeric>

namespace tessera {
namespace {

Stft stftFor(const BandLayout& layout, int rateHz) {
    const Index windowSamples = quickWindowSamples(layout.windowSeconds * rateHz);
    return {windowSamples, std::clamp<Index>(std::llround(layout.hopSeconds * rateHz), 1, windowSamples / 2)};
}

} // namespace

double BandLayout::hertzOf(double band) const {
    return lowestBandHz * semitonesToRatio(band / static_cast<double>(bandsPerSemitone));
}

double BandLayout::bandAt(double hertz) const {
    return 12 * static_cast<double>(bandsPerSemitone) * std::log2(hertz / lowestBandHz);
}

Index quickWindowSamples(double samples) {
    const double wanted = std::clamp(samples, 16.0, 262144.0);
    const double step = std::exp2(std::floor(std::log2(wanted)) - 3);
    return static_cast<Index>(std::round(wanted / step) * step);
}

BandMeter::BandMeter(const BandLayout& layout, int rateHz) : stft_(stftFor(layout, rateHz)) {
    const auto window = static_cast<double>(stft_.windowSamples());
    const double binHz = rateHz / window;
    for (Index band = 0; band < layout.bands() && layout.hertzOf(static_cast<double>(band)) < rateHz / 2.0; ++band) {
        const double centreBin = layout.hertzOf(static_cast<double>(band)) / binHz;
        const double widthBins = layout.hertzOf(static_cast<double>(band + 1)) / binHz - centreBin;
        const double reachBins = std::max({widthBins, 1.0, layout.leastReachHz / binHz});
        Triangle& triangle = triangles_.emplace_back();
        triangle.firstBin = static_cast<Index>(std::max(0.0, std::ceil(centreBin - reachBins)));
        // Parseval, for half a spectrum under a Hann window, whose mean square is 3/8.
        const double gain = 16 / (3 * window * window) * widthBins / reachBins;
        for (Index bin = triangle.firstBin; bin < stft_.bins() && static_cast<double>(bin) < centreBin + reachBins;
             ++bin) {
            triangle.weights.push_back(
                static_cast<float>(gain * (1 - std::abs(static_cast<double>(bin) - centreBin) / reachBins)));
        }
    }
}

void BandMeter::addPowers(Fft::Buffers& buffers, std::span<float> powers) const {
    const std::span<float> binPowers = buffers.samples();
    std::ranges::transform(buffers.bins(), binPowers.begin(),
                           [](Complex bin) { return bin.real() * bin.real() + bin.imag() * bin.imag(); });
    for (Index band = 0; band < triangles_.size(); ++band) {
        const Triangle& triangle = triangles_[band];
        powers[band] += std::transform_reduce(triangle.weights.begin(), triangle.weights.end(),
                                              binPowers.data() + triangle.firstBin, 0.0F);
    }
}

} // namespace tessera
