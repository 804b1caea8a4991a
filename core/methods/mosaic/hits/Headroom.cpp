#include "core/methods/mosaic/hits/Headroom.h"

#include "core/arrangement/Render.h"

namespace tessera::mosaic::hits {
namespace {

/// A little lower than it must be, so that a second round is seldom needed.
constexpr float aimedPeak = 0.97F * highestPeak;
constexpr Index samplesPerPeak = 256;
/// Hits that partly cancelled can be louder together once one of them is turned down, so the mix is measured again.
constexpr int mostRounds = 3;

std::vector<float> peaksOfMix(const Arrangement& arrangement, Context& context) {
    const Renderer renderer(arrangement);
    std::vector<float> peaks(divideRoundingUp(arrangement.lengthSamples, samplesPerPeak));
    context.forEachBlock({0, peaks.size()}, Renderer::stretchSamples / samplesPerPeak, [&](Range block) {
        const Matrix samples = arma::abs(renderer.stretch(static_cast<SamplePlace>(block.begin * samplesPerPeak),
                                                          block.size() * samplesPerPeak, context));
        for (Index number = 0; number < block.size(); ++number) {
            peaks[block.begin + number] =
                samples.rows(number * samplesPerPeak, (number + 1) * samplesPerPeak - 1).max();
        }
    });
    return peaks;
}

float peakDuring(const Grain& grain, const std::vector<float>& peaks, int rateHz) {
    const auto peakNumberAt = [&](double seconds) {
        return std::min<Index>(static_cast<Index>(std::max(seconds, 0.0) * rateHz) / samplesPerPeak, peaks.size() - 1);
    };
    const Index first = peakNumberAt(grain.targetSeconds);
    const Index last = peakNumberAt(grain.targetSeconds + grain.seconds());
    return std::ranges::max(std::span(peaks).subspan(first, last - first + 1));
}

} // namespace

Arrangement withHeadroom(Arrangement arrangement, Context& context) {
    for (int round = 0; round <= mostRounds; ++round) {
        const std::vector<float> peaks = peaksOfMix(arrangement, context);
        const float highest = peaks.empty() ? 0 : std::ranges::max(peaks);
        if (highest <= highestPeak) {
            break;
        }
        for (Grain& grain : arrangement.grains) {
            // The last round turns all down alike, which cannot fail.
            const float peak = round < mostRounds ? peakDuring(grain, peaks, arrangement.rateHz) : highest;
            for (EnvelopePoint& point : grain.envelope) {
                point.gain *= peak > highestPeak ? aimedPeak / peak : 1;
            }
        }
    }
    return arrangement;
}

} // namespace tessera::mosaic::hits
