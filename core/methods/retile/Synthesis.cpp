#include "core/methods/retile/Synthesis.h"

#include "core/dsp/GriffinLim.h"

namespace tessera::retile {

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
    ComplexMatrix spectrogram;
    cqt.analyse(columnOf(whole.samples, 0), spectrogram, context);
    cqt.scale(spectrogram, mask - rest, context);
    Matrix signal(whole.length(), 1);
    cqt.synthesise(spectrogram, columnOf(signal, 0), context);
    return {whole.rateHz, arma::repmat(signal, 1, whole.channels()) + rest * whole.samples};
}

} // namespace tessera::retile
