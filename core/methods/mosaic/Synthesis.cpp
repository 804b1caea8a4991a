#include "core/methods/mosaic/Synthesis.h"

#include "core/dsp/GriffinLim.h"

namespace tessera::mosaic {

Sound synthesise(const Job& job, const Matrix& activations, Index firstFrame, Context& context) {
    const Stft& stft = job.framing.stft;
    const Matrix& target = job.target->sound.samples;
    const Index firstSample = firstFrame * stft.hopSamples();
    const Index length = std::min(activations.n_cols * stft.hopSamples() - 1, target.n_rows - firstSample);
    const Matrix scaled = job.source->gains.empty() ? Matrix() : Matrix(activations.each_col() % job.source->gains);

    Matrix samples(length, job.framing.channels);
    for (Index channel = 0; channel < samples.n_cols && length > 0; ++channel) {
        // The transform is linear, so mixing the frames' samples first saves keeping the complex spectrogram.
        const Matrix mixed =
            multiply(job.source->frames(channel, stft), scaled.empty() ? activations : scaled, context);
        griffinLim(stft, stft.spectraOf(mixed, context), job.settings.count("griffin-lim"), columnOf(samples, channel),
                   context);
    }
    if (length > 0) {
        samples *= matchingGain(samples, rootMeanSquare(target.rows(firstSample, firstSample + length - 1)));
    }
    return {job.framing.rateHz, std::move(samples)};
}

} // namespace tessera::mosaic
