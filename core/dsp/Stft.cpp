#include "core/dsp/Stft.h"

#include "core/kernels/Cells.h"

#include <numbers>

namespace tessera {
namespace {

constexpr Index framesPerBlock = 36;

/// Dividing by less would turn the fringe of the last frame into a spike.
constexpr float leastWindowEnergy = 0.1F;

} // namespace

Stft::Stft(Index windowSamples, Index hopSamples)
    : window_(windowSamples), hopSamples_(hopSamples), fft_(windowSamples) {
    for (Index n = 0; n < windowSamples; ++n) {
        const double turns = static_cast<double>(n) / static_cast<double>(windowSamples);
        window_[n] = static_cast<float>(0.5 - 0.5 * std::cos(2 * std::numbers::pi * turns));
    }
}

Stft::Overlap Stft::overlap(Index centreSample, Range samples) const {
    // Counted from half a window before the signal, so that nothing is negative.
    const Index half = windowSamples() / 2;
    const Index begin = std::max(centreSample, samples.begin + half);
    const Index end = std::min(centreSample + windowSamples(), samples.end + half);
    return end > begin ? Overlap{begin - centreSample, begin - half - samples.begin, end - begin} : Overlap{0, 0, 0};
}

void Stft::analyseAt(std::span<const float> signal, Index centreSample, Fft::Buffers& buffers) const {
    const Overlap part = overlap(centreSample, {0, signal.size()});
    if (part.length < windowSamples()) {
        std::ranges::fill(buffers.samples(), 0.0F);
    }
    kernels::multiply(signal.data() + part.inSamples, window_.memptr() + part.inWindow,
                      buffers.samples().subspan(part.inWindow, part.length));
    fft_.forward(buffers);
}

void Stft::analyseEvery(Index hopSamples, Index firstCentre, std::span<const float> signal, ComplexMatrix& spectrogram,
                        Context& context) const {
    context.forEachBlock({0, spectrogram.n_cols}, framesPerBlock, [&](Range block) {
        Fft::Buffers buffers(windowSamples());
        for (Index frame = block.begin; frame < block.end; ++frame) {
            analyseAt(signal, firstCentre + frame * hopSamples, buffers);
            std::ranges::copy(buffers.bins(), spectrogram.colptr(frame));
        }
    });
}

void Stft::analyse(std::span<const float> signal, ComplexMatrix& spectrogram, Context& context) const {
    spectrogram.set_size(bins(), frames(signal.size()));
    analyseEvery(hopSamples_, 0, signal, spectrogram, context);
}

ComplexMatrix Stft::spectraOf(const Matrix& frames, Context& context) const {
    ComplexMatrix spectra(bins(), frames.n_cols, arma::fill::none);
    analyseEvery(windowSamples(), windowSamples() / 2, {frames.memptr(), frames.n_elem}, spectra, context);
    return spectra;
}

Matrix Stft::magnitudes(std::span<const float> signal, Context& context) const {
    Matrix result = unfilledMatrix(bins(), frames(signal.size()));
    context.forEachBlock({0, result.n_cols}, framesPerBlock,
                         [&](Range block) { result.cols(block.begin, block.end - 1) = magnitudes(signal, block); });
    return result;
}

Matrix Stft::magnitudes(std::span<const float> signal, Range frames) const {
    Matrix result = unfilledMatrix(bins(), frames.size());
    Fft::Buffers buffers(windowSamples());
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        analyseAt(signal, frame * hopSamples_, buffers);
        kernels::magnitudes(buffers.bins().data(), columnOf(result, frame - frames.begin));
    }
    return result;
}

Matrix Stft::masked(Matrix samples, const Matrix& mask, float above, Context& context) const {
    for (Index channel = 0; channel < samples.n_cols; ++channel) {
        // One more frame covers the last samples as fully as all others.
        Matrix signal = arma::resize(samples.col(channel), samples.n_rows + hopSamples_, 1);
        ComplexMatrix spectrogram;
        analyse(columnOf(signal, 0), spectrogram, context);
        for (Index frame = 0; frame < spectrogram.n_cols; ++frame) {
            const std::span<const float> gains = columnOf(mask, std::min(frame, mask.n_cols - 1));
            for (Index bin = 0; bin < bins(); ++bin) {
                spectrogram(bin, frame) *= bin < gains.size() ? gains[bin] : above;
            }
        }
        synthesise(spectrogram, columnOf(signal, 0), context);
        samples.col(channel) = signal.head_rows(samples.n_rows);
    }
    return samples;
}

void Stft::synthesise(const ComplexMatrix& spectrogram, std::span<float> signal, Context& context) const {
    const Index reachFrames = divideRoundingUp(windowSamples() / 2, hopSamples_);
    // Each block of samples sums its own frames, so that no two threads write the same sample.
    context.forEachBlock({0, signal.size()}, std::max(framesPerBlock, 8 * reachFrames) * hopSamples_, [&](Range block) {
        const std::span<float> out = signal.subspan(block.begin, block.size());
        std::ranges::fill(out, 0.0F);
        Vector energy(block.size());
        Fft::Buffers buffers(windowSamples());
        const Range touching = Range{block.begin / hopSamples_, divideRoundingUp(block.end, hopSamples_) + 1}.widened(
            reachFrames - 1, {0, spectrogram.n_cols});
        for (Index frame = touching.begin; frame < touching.end; ++frame) {
            const Overlap part = overlap(frame * hopSamples_, block);
            const float* window = window_.memptr() + part.inWindow;
            std::copy_n(spectrogram.colptr(frame), bins(), buffers.bins().data());
            fft_.inverse(buffers);
            kernels::multiplyAdd(buffers.samples().data() + part.inWindow, window,
                                 out.subspan(part.inSamples, part.length));
            kernels::multiplyAdd(window, window, columnOf(energy, 0).subspan(part.inSamples, part.length));
        }
        const auto fftGain = static_cast<float>(windowSamples());
        energy.transform([fftGain](float sum) { return fftGain * std::max(sum, leastWindowEnergy); });
        kernels::divide(out.data(), energy.memptr(), out);
    });
}

} // namespace tessera
