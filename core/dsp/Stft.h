#pragma once

#include "core/dsp/Fft.h"
#include "core/dsp/Transform.h"

namespace tessera {

/// The short-time Fourier transform with a periodic Hann window and an unscaled FFT.
/// Frame m is centred on sample m · hop, with zeros outside the signal.
class Stft : public Transform {
public:
    Stft(Index windowSamples, Index hopSamples);

    [[nodiscard]] Index windowSamples() const { return window_.n_elem; }
    [[nodiscard]] const Vector& window() const { return window_; }
    [[nodiscard]] const Fft& fft() const { return fft_; }
    [[nodiscard]] Index hopSamples() const { return hopSamples_; }
    [[nodiscard]] Index bins() const { return windowSamples() / 2 + 1; }
    [[nodiscard]] Index frames(Index samples) const { return 1 + samples / hopSamples_; }

    void analyse(std::span<const float> signal, ComplexMatrix& spectrogram, Context& context) const override;

    /// The least-squares overlap-add. Where only the fringe of a window covers the signal, it fades out instead.
    void synthesise(const ComplexMatrix& spectrogram, std::span<float> signal, Context& context) const override;

    [[nodiscard]] Matrix magnitudes(std::span<const float> signal, Context& context) const;

    /// The same for some frames, on the calling thread alone.
    [[nodiscard]] Matrix magnitudes(std::span<const float> signal, Range frames) const;

    /// Each channel with its cells multiplied by the mask's, and by `above` in the bins that the mask lacks.
    [[nodiscard]] Matrix masked(Matrix samples, const Matrix& mask, float above, Context& context) const;

    /// The spectra of frames that are already cut out, one a column, and not yet windowed.
    [[nodiscard]] ComplexMatrix spectraOf(const Matrix& frames, Context& context) const;

    /// Leaves in `buffers` the spectrum of the window that is centred on `centreSample`.
    void analyseAt(std::span<const float> signal, Index centreSample, Fft::Buffers& buffers) const;

private:
    /// The part of a frame's window that lies within some samples.
    struct Overlap {
        Index inWindow;
        Index inSamples;
        Index length;
    };

    [[nodiscard]] Overlap overlap(Index centreSample, Range samples) const;
    void analyseEvery(Index hopSamples, Index firstCentre, std::span<const float> signal, ComplexMatrix& spectrogram,
                      Context& context) const;

    Vector window_;
    Index hopSamples_;
    Fft fft_;
};

} // namespace tessera
