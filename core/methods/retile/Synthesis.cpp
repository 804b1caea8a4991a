#include "core/methods/retile/Synthesis.h"

#include "core/dsp/GriffinLim.h"

namespace tessera::retile {
namespace {

/// One channel of a sound, with each cell of its transform multiplied by the pooled `gains`.
Matrix filtered(const Cqt& cqt, std::span<const float> samples, const Matrix& gains, Context& context) {
    ComplexMatrix spectrogram;
    cqt.analyse(samples, spectrogram, context);
    cqt.scale(spectrogram, gains, context);
    Matrix signal(samples.size(), 1);
    cqt.synthesise(spectrogram, columnOf(signal, 0), context);
    return signal;
}

} // namespace

Sound synthesise(const Job& job, const Matrix& magnitudes, Index samples, double rms, Context& context) {
    const Cqt cqt(job.grid, samples);
    Matrix signal = randomMatrix(samples, {0, 1}, job.options.learning.seed, context) - 0.5F;
    ComplexMatrix start;
    cqt.analyse(columnOf(signal, 0), start, context);
    context.forEach(start.n_cols, [&start](Index bin) {
        start.col(bin).transform([](Complex cell) { return cell / std::sqrt(std::norm(cell) + 1e-30F); });
    });
    cqt.scale(start, magnitudes / (magnitudes.max() + 1e-30F), context);
    griffinLim(cqt, std::move(start), job.options.phaseIterations, columnOf(signal, 0), context);
    return {job.grid.rateHz, arma::repmat(signal * matchingGain(signal, rms), 1, job.options.channels)};
}

Sound cutOut(const Job& job, const Sound& whole, const Matrix& mask, double shareOfRest, Context& context) {
    const Cqt cqt(job.grid, whole.length());
    const auto rest = static_cast<float>(shareOfRest);
    Sound part{whole.rateHz, rest * whole.samples};
    for (Index channel = 0; channel < whole.channels(); ++channel) {
        part.samples.col(channel) += filtered(cqt, columnOf(whole.samples, channel), mask - rest, context);
    }
    return part;
}

void pan(const Job& job, Sound& centred, const Matrix& panning, Context& context) {
    const Matrix side = filtered(Cqt(job.grid, centred.length()), columnOf(centred.samples, 0), panning, context);
    centred.samples.col(0) += side;
    centred.samples.col(1) -= side;
}

} // namespace tessera::retile
