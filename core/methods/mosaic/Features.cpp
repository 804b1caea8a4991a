#include "core/methods/mosaic/Features.h"

#include "core/dsp/PitchClasses.h"
#include "core/kernels/Products.h"

namespace tessera::mosaic {
namespace {

/// Above 1, the peaks that carry the pitch count for more than the noise between them.
constexpr float magnitudePower = 1.5;
/// Templates are normalised down to this far under the loudest. Frames lower still are hiss or silence, and never play.
constexpr double floorDb = -40;
constexpr double silenceDb = -50;
/// The target is tilted by this share of the decibels between its colour and the source's.
constexpr float tiltShare = 1.0F / 3;
constexpr Index featureBlockFrames = 128;

Matrix raised(const Matrix& magnitudes) {
    static_assert(magnitudePower == 1.5F, "a square root is far quicker than pow");
    return magnitudes % arma::sqrt(magnitudes);
}

/// Each bin's mean over about half an octave on either side, from 60 dB under its peak up to one.
Vector colourOf(const Vector& spectrum) {
    Vector result(spectrum.n_elem);
    for (Index bin = 0; bin < spectrum.n_elem; ++bin) {
        const Range around = Range{bin, bin + 1}.widened(4 + 2 * bin / 5, {0, spectrum.n_elem});
        result[bin] = arma::mean(spectrum.rows(around.begin, around.end - 1));
    }
    return result / (result.max() + 1e-30F) + 1e-3F;
}

} // namespace

Features::Features(const Job& job, Context& context)
    : binHz_(job.framing.binHz()), pitchClassWeight_(static_cast<float>(job.options.pitchClassWeight)),
      meanSpectrum_(arma::mean(job.source->magnitudes(), 1)), norms_(job.sourceFrames()), sums_(job.sourceFrames()) {
    const Source& source = *job.source;
    const Vector toUnitPeak(meanSpectrum_.n_elem, arma::fill::value(1 / (source.raster->peak() + 1e-30F)));
    templates_ = of(source.magnitudes(), toUnitPeak, context);
    context.forEachBlock({0, templates_.n_cols}, featureBlockFrames, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            norms_[frame] =
                std::sqrt(kernels::dot(templates_.colptr(frame), templates_.colptr(frame), templates_.n_rows));
        }
    });
    const float least = norms_.max() * static_cast<float>(decibelsToRatio(magnitudePower * floorDb)) + 1e-20F;
    norms_ = arma::clamp(norms_, least, INFINITY);
    const double quietest = source.levels.max() * decibelsToRatio(silenceDb);
    context.forEachBlock({0, templates_.n_cols}, featureBlockFrames, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            templates_.col(frame) *= source.levels[frame] > quietest ? 1 / norms_[frame] : 0;
            sums_[frame] = arma::accu(templates_.col(frame));
        }
    });
}

float Features::amplitudeOf(Index frame) const {
    return sums_[frame] > 0 ? std::pow(norms_[frame], -1 / magnitudePower) : 0;
}

Matrix Features::ofTarget(const Matrix& magnitudes, Context& context) const {
    const auto matched = magnitudes.head_rows(meanSpectrum_.n_elem);
    const Vector tilt = arma::pow(colourOf(meanSpectrum_) / colourOf(arma::mean(matched, 1)), tiltShare);
    return of(magnitudes, tilt / (arma::max(arma::max(matched, 1) % tilt) + 1e-30F), context);
}

Matrix Features::magnitudesOf(const Matrix& features) const {
    return arma::pow(features.head_rows(meanSpectrum_.n_elem), 1 / magnitudePower);
}

Matrix Features::of(const Matrix& magnitudes, const Vector& binGains, Context& context) const {
    const Index bins = binGains.n_elem;
    Matrix features = unfilledMatrix(kernels::padded(bins + pitchClassCount), magnitudes.n_cols);
    context.forEachBlock({0, magnitudes.n_cols}, featureBlockFrames, [&](Range block) {
        const Matrix matched = magnitudes.submat(0, block.begin, bins - 1, block.end - 1);
        const Matrix spectra = raised(matched.each_col() % binGains);
        features.cols(block.begin, block.end - 1).zeros();
        features.submat(0, block.begin, arma::size(spectra)) = spectra;
        features.submat(bins, block.begin, arma::size(pitchClassCount, block.size())) =
            pitchClassWeight_ * salientPitchClasses(spectra, binHz_);
    });
    return features;
}

} // namespace tessera::mosaic
