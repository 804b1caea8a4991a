#include "core/methods/mosaic/grains/BandGains.h"

#include "core/arrangement/Render.h"
#include "core/kernels/Cells.h"

namespace tessera::mosaic::grains {
namespace {

/// A share of the power that nobody hears. It keeps the quotients finite.
constexpr float inaudibleShare = 1e-9F;
/// Where the mix's colour is more than this much stronger than the target's, 18 dB, the rest is rumble or treble that
/// the target lacks. It is removed, however far that goes beyond the filter's bound.
constexpr float mostColourRatio = 63;

/// The mean of some frames, smoothed over `reachBands` to each side.
Vector colourIn(const Matrix& shares, Range frames, Index reachBands) {
    Vector sums(shares.n_rows);
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        kernels::add(shares.colptr(frame), columnOf(sums, 0));
    }
    std::vector<double> below(sums.n_elem + 1);
    for (Index band = 0; band < sums.n_elem; ++band) {
        below[band + 1] = below[band] + sums[band];
    }
    for (Index band = 0; band < sums.n_elem; ++band) {
        const Range around = Range{band, band + 1}.widened(reachBands, {0, sums.n_elem});
        sums[band] = static_cast<float>((below[around.end] - below[around.begin]) /
                                        static_cast<double>(around.size() * frames.size())) +
                     inaudibleShare;
    }
    return sums;
}

} // namespace

Matrix bandSharesOf(const Arrangement& arrangement, const BandMeter& meter, const BandLayout& layout,
                    const SampleGrid& frames, Index count, Context& context) {
    const Renderer renderer(arrangement);
    const Index window = meter.stft().windowSamples();
    Matrix shares(layout.bands(), count);
    context.forEachBlock({0, count}, divideRoundingUp(Renderer::stretchSamples, frames.stepSamples), [&](Range block) {
        const Matrix samples = renderer.stretch(frames.placeOf(block.begin) - static_cast<SamplePlace>(window / 2),
                                                (block.size() - 1) * frames.stepSamples + window, context);
        Fft::Buffers buffers(window);
        for (Index frame = block.begin; frame < block.end; ++frame) {
            const std::span<float> powers = columnOf(shares, frame);
            for (Index channel = 0; channel < samples.n_cols; ++channel) {
                meter.stft().analyseAt(columnOf(samples, channel),
                                       (frame - block.begin) * frames.stepSamples + window / 2, buffers);
                meter.addPowers(buffers, powers);
            }
            kernels::scale(powers.data(), 1 / (kernels::sum(powers) + 1e-30F), powers);
        }
    });
    return shares;
}

std::vector<std::int8_t> bandStepsTowards(const Matrix& targetShares, const Matrix& mixShares,
                                          const ShapingOptions& options, Context& context) {
    const auto reachFrames = static_cast<Index>(options.colourSeconds / options.layout.hopSeconds);
    const auto reachBands =
        static_cast<Index>(options.colourSemitones * static_cast<double>(options.layout.bandsPerSemitone));
    const auto mostGain = static_cast<float>(decibelsToRatio(options.mostGainDb));
    const auto mostMove = static_cast<float>(options.mostShare);
    std::vector<std::int8_t> steps(mixShares.n_elem);
    context.forEachBlock({0, mixShares.n_cols}, 32, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            const Range around = Range{frame, frame + 1}.widened(reachFrames, {0, mixShares.n_cols});
            const Vector colourRatio =
                colourIn(mixShares, around, reachBands) / colourIn(targetShares, around, reachBands);
            // What the mix keeps of each band once its rumble and treble are gone.
            const Vector kept = arma::clamp(mostColourRatio / colourRatio, 0, 1);
            Vector have = mixShares.col(frame) % kept;
            Vector want = targetShares.col(frame) % colourRatio % kept;
            have = arma::sqrt(have / (arma::accu(have) + 1e-30F) + inaudibleShare);
            want = arma::sqrt(want / (arma::accu(want) + 1e-30F) + inaudibleShare);
            for (Index band = 0; band < have.n_elem; ++band) {
                const float moved = std::clamp(want[band], have[band] - mostMove, have[band] + mostMove);
                const float gain = std::clamp(moved / have[band], 1 / mostGain, mostGain) * std::sqrt(kept[band]);
                const float step = 20 * std::log10(gain) / static_cast<float>(Filter::stepDb);
                steps[frame * have.n_elem + band] =
                    static_cast<std::int8_t>(std::lround(std::clamp<float>(step, INT8_MIN, INT8_MAX)));
            }
        }
    });
    return steps;
}

} // namespace tessera::mosaic::grains
