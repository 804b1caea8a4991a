#include "core/methods/mosaic/Synthesis.h"

#include "core/dsp/Dynamics.h"
#include "core/dsp/GriffinLim.h"
#include "core/dsp/Subsonics.h"
#include "core/methods/mosaic/Polarity.h"

namespace tessera::mosaic {
namespace {

/// To follow the target, the source is lifted at most this far above the gain that makes their loudest frames equal.
constexpr double mostLiftDb = 24;
/// Within the frames, the level follows the target's over this long, and is lifted at most this much.
constexpr double attackSeconds = 0.046;
constexpr double mostAttackGain = 2;

/// The transform is linear, so mixing the frames' samples first saves keeping the source's complex spectrogram.
ComplexMatrix mixedSpectra(const Job& job, const Activations& amplitudes, Index channel, Context& context) {
    return job.framing.stft.spectraOf(amplitudes.mix(job.source->frames(channel, job.framing.stft), context), context);
}

/// Scales each frame of the mix, and its amplitudes with it, to the level of the target's frame.
void followFrames(const Job& job, std::vector<ComplexMatrix>& spectra, Matrix& amplitudes, Index firstFrame) {
    const Vector wanted = frameLevels(*job.target->magnitudes);
    Vector energies(amplitudes.n_cols);
    for (const ComplexMatrix& channel : spectra) {
        const Matrix parts(reinterpret_cast<const float*>(channel.memptr()), 2 * channel.n_rows, channel.n_cols);
        energies += arma::square(2 * frameLevels(parts)) / static_cast<float>(spectra.size());
    }
    const double mostGain = decibelsToRatio(mostLiftDb) * wanted.max() / job.source->levels.max();
    for (Index frame = 0; frame < amplitudes.n_cols; ++frame) {
        const double present =
            std::sqrt(arma::accu(arma::square(arma::conv_to<arma::vec>::from(amplitudes.col(frame)))));
        const auto gain = static_cast<float>(
            energies[frame] > 0
                ? std::min<double>(wanted[firstFrame + frame] / std::sqrt(energies[frame]), mostGain / present)
                : 0);
        amplitudes.col(frame) *= gain;
        for (ComplexMatrix& channel : spectra) {
            channel.col(frame) *= gain;
        }
    }
}

Sound withGains(Sound sound, const Rendition& rendition) {
    if (!rendition.envelope.empty()) {
        sound.samples.each_col() %= rendition.envelope;
    }
    sound.samples = rendition.gain * withoutSubsonics(sound.samples, sound.rateHz);
    return sound;
}

} // namespace

Activations playedAmplitudes(const Job& job, const Solver& solver, const Activations& activations) {
    Activations amplitudes = solver.amplitudes(activations);
    if (job.source->audible.min() > 0) {
        return amplitudes;
    }
    Matrix values = amplitudes.values();
    for (Index frame = 0; frame < values.n_cols; ++frame) {
        values.col(frame) %= amplitudes.atPlaces(job.source->audible, frame);
    }
    return amplitudes.withValues(std::move(values));
}

Rendition synthesise(const Job& job, const Solver& solver, const Activations& activations, Index firstFrame,
                     Context& context) {
    const Stft& stft = job.framing.stft;
    const Index firstSample = firstFrame * stft.hopSamples();
    const Index length =
        std::min(activations.frames() * stft.hopSamples() - 1, job.target->sound.length() - firstSample);
    Rendition result{{job.framing.rateHz, Matrix(length, job.framing.channels)},
                     playedAmplitudes(job, solver, activations)};
    if (length == 0) {
        return result;
    }
    // The paper lets its frames cancel, and shows that.
    if (job.options.shortlistFrames) {
        result.amplitudes = withAgreeingPolarity(job, result.amplitudes, context);
    }
    std::vector<ComplexMatrix> spectra;
    for (Index channel = 0; channel < job.framing.channels; ++channel) {
        spectra.push_back(mixedSpectra(job, result.amplitudes, channel, context));
    }
    if (job.options.dynamics != Dynamics::AsMixed) {
        Matrix levelled = result.amplitudes.values();
        followFrames(job, spectra, levelled, firstFrame);
        result.amplitudes = result.amplitudes.withValues(std::move(levelled));
    }
    Matrix& samples = result.sound.samples;
    for (Index channel = 0; channel < job.framing.channels; ++channel) {
        griffinLim(stft, std::move(spectra[channel]), job.options.phaseIterations, columnOf(samples, channel), context);
    }
    const Matrix target = job.target->sound.samples.rows(firstSample, firstSample + length - 1);
    if (job.options.dynamics == Dynamics::WithAttacks) {
        result.envelope = followingGains(samples, target, static_cast<Index>(attackSeconds * job.framing.rateHz),
                                         {0, mostAttackGain});
        samples.each_col() %= result.envelope;
    }
    samples = withoutSubsonics(samples, job.framing.rateHz);
    // A mosaic that follows the target's level has it already, unless the source is too quiet to be lifted so far.
    result.gain = std::min(matchingGain(samples, rootMeanSquare(target)),
                           job.options.dynamics == Dynamics::AsMixed ? INFINITY : 2.0F);
    samples *= result.gain;
    return result;
}

double uncancelledShare(const Job& job, const Activations& amplitudes, Context& context) {
    // The magnitudes are those of the channels' mean.
    ComplexMatrix waves = mixedSpectra(job, amplitudes, 0, context);
    for (Index channel = 1; channel < job.framing.channels; ++channel) {
        waves += mixedSpectra(job, amplitudes, channel, context);
    }
    const double heard = rootMeanSquare(arma::abs(waves)) / static_cast<double>(job.framing.channels);
    const double modelled = rootMeanSquare(amplitudes.mix(columnsOf(job.source->magnitudes()), context));
    return modelled > 0 ? std::pow(heard / modelled, 2) : 1;
}

Sound partOf(const Job& job, const Rendition& whole, const std::vector<Index>& files, Context& context) {
    std::vector<bool> heard(job.sourceFrames());
    for (Index piece = 0; piece < job.source->pieces.size(); ++piece) {
        const Range rows = job.source->rowsOfPieces[piece];
        std::fill_n(heard.begin() + static_cast<std::ptrdiff_t>(rows.begin), rows.size(),
                    std::ranges::binary_search(files, job.source->pieces[piece].file));
    }
    Matrix values = whole.amplitudes.values();
    for (Index frame = 0; frame < values.n_cols; ++frame) {
        for (Index place = 0; place < values.n_rows; ++place) {
            values(place, frame) *= heard[whole.amplitudes.rowOf(place, frame)] ? 1 : 0;
        }
    }
    const Activations amplitudes = whole.amplitudes.withValues(std::move(values));
    const Stft& stft = job.framing.stft;
    Sound part{whole.sound.rateHz, Matrix(arma::size(whole.sound.samples))};
    if (job.options.phaseIterations == 0) {
        for (Index channel = 0; channel < part.channels() && !amplitudes.values().is_zero(); ++channel) {
            stft.synthesise(mixedSpectra(job, amplitudes, channel, context), columnOf(part.samples, channel), context);
        }
        return withGains(std::move(part), whole);
    }
    // Griffin-Lim is not linear, so the part is cut from the result by its share of the magnitudes.
    const Columns magnitudes = columnsOf(job.source->magnitudes());
    const Matrix all = whole.amplitudes.withValues(arma::abs(whole.amplitudes.values())).mix(magnitudes, context);
    const float floor = 1e-9F * all.max() + 1e-30F;
    const float count = static_cast<float>(files.size()) / static_cast<float>(job.files.size());
    part.samples =
        stft.masked(whole.sound.samples,
                    (amplitudes.withValues(arma::abs(amplitudes.values())).mix(magnitudes, context) + count * floor) /
                        (all + floor),
                    count, context);
    return part;
}

Sound soundOfRows(const Job& job, Range rows, const Vector& gains, Context& context) {
    const Stft& stft = job.framing.stft;
    // With a silent frame at each end, so that it fades in and out.
    Sound sound{job.framing.rateHz, Matrix((rows.size() + 1) * stft.hopSamples(), job.framing.channels)};
    for (Index channel = 0; channel < sound.channels(); ++channel) {
        const Columns source = job.source->frames(channel, stft);
        Matrix frames(stft.windowSamples(), rows.size() + 2);
        for (Index frame = 0; frame < rows.size(); ++frame) {
            frames.col(frame + 1) =
                gains[frame] / gains.max() * Vector(source.starts[rows.begin + frame], frames.n_rows);
        }
        stft.synthesise(stft.spectraOf(frames, context), columnOf(sound.samples, channel), context);
    }
    sound.samples *= matchingGain(sound.samples, job.target->rms);
    return sound;
}

} // namespace tessera::mosaic
