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

Vector meanOf(const Matrix& shares, Range frames) {
    Vector sums(shares.n_rows);
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        kernels::add(shares.colptr(frame), columnOf(sums, 0));
    }
    return sums / static_cast<float>(frames.size());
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

BandGains::BandGains(const ShapingOptions& options)
    : reachBands_(static_cast<Index>(options.colourSemitones * static_cast<double>(options.layout.bandsPerSemitone))),
      mostGain_(static_cast<float>(decibelsToRatio(options.mostGainDb))),
      mostMove_(static_cast<float>(options.mostShare)), sumsBelow_(options.layout.bands() + 1),
      want_(options.layout.bands()), have_(want_), gains_(want_) {}

void BandGains::fillColour(std::span<const float> mean, std::vector<float>& colour) {
    for (Index band = 0; band < mean.size(); ++band) {
        sumsBelow_[band + 1] = sumsBelow_[band] + mean[band];
    }
    for (Index band = 0; band < mean.size(); ++band) {
        const Range around = Range{band, band + 1}.widened(reachBands_, {0, mean.size()});
        const double sum = sumsBelow_[around.end] - sumsBelow_[around.begin];
        colour[band] = static_cast<float>(sum / static_cast<double>(around.size())) + inaudibleShare;
    }
}

std::span<const float> BandGains::towards(const Shares& target, const Shares& mix) {
    fillColour(target.mean, want_);
    fillColour(mix.mean, have_);
    for (Index band = 0; band < gains_.size(); ++band) {
        const float colourRatio = have_[band] / want_[band];
        // What the mix keeps of the band once its rumble and treble are gone.
        const float kept = std::min(mostColourRatio / colourRatio, 1.0F);
        have_[band] = mix.now[band] * kept;
        want_[band] = target.now[band] * colourRatio * kept;
        gains_[band] = std::sqrt(kept);
    }
    const float allHad = kernels::sum(have_) + 1e-30F;
    const float allWanted = kernels::sum(want_) + 1e-30F;
    for (Index band = 0; band < gains_.size(); ++band) {
        const float have = std::sqrt(have_[band] / allHad + inaudibleShare);
        const float want = std::sqrt(want_[band] / allWanted + inaudibleShare);
        const float moved = std::clamp(want, have - mostMove_, have + mostMove_);
        gains_[band] *= std::clamp(moved / have, 1 / mostGain_, mostGain_);
    }
    return gains_;
}

std::vector<std::int8_t> bandStepsTowards(const Matrix& targetShares, const Matrix& mixShares,
                                          const ShapingOptions& options, Context& context) {
    const auto reachFrames = static_cast<Index>(options.colourSeconds / options.layout.hopSeconds);
    const auto stepOf = [](float gain) {
        const float step = 20 * std::log10(gain) / static_cast<float>(Filter::stepDb);
        return static_cast<std::int8_t>(std::lround(std::clamp<float>(step, INT8_MIN, INT8_MAX)));
    };
    std::vector<std::int8_t> steps(mixShares.n_elem);
    context.forEachBlock({0, mixShares.n_cols}, 32, [&](Range block) {
        BandGains gains(options);
        for (Index frame = block.begin; frame < block.end; ++frame) {
            const Range around = Range{frame, frame + 1}.widened(reachFrames, {0, mixShares.n_cols});
            const Vector targetMean = meanOf(targetShares, around);
            const Vector mixMean = meanOf(mixShares, around);
            std::ranges::transform(gains.towards({columnOf(targetShares, frame), columnOf(targetMean, 0)},
                                                 {columnOf(mixShares, frame), columnOf(mixMean, 0)}),
                                   &steps[frame * mixShares.n_rows], stepOf);
        }
    });
    return steps;
}

} // namespace tessera::mosaic::grains
