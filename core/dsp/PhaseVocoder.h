#pragma once

#include "core/dsp/FilterBank.h"
#include "core/dsp/FrequencyWarp.h"
#include "core/dsp/Stft.h"

namespace tessera {

/// A phase vocoder for each band of a filter bank. Each reads the source wherever it is told to, and they add into one
/// stream of frames. It allocates only when it is made.
///
/// Around each peak all bins turn by one angle (Laroche and Dolson's identity phase locking, 1999). The angle is the
/// one that continues the output, and it is the same for all channels, which keeps the stereo image.
class PhaseVocoderBank {
public:
    /// All three must outlive it.
    PhaseVocoderBank(const Stft& stft, const FilterBank& bank, const Matrix& source);

    /// Adds a band of the source around `centreSample`, which is at least one hop, to the frame in the making.
    /// A band that is not `heard` still steers the phases, so that the bands can be rendered apart and summed.
    /// With a `warp`, each peak moves with its bins to where that says, and goes on at that frequency.
    void addBand(Index band, Index centreSample, bool heard, FrequencyWarp* warp = nullptr);

    /// Ends the frame, and gives the next hop of samples, one column a channel.
    const Matrix& finishFrame();

private:
    /// Brings the band's two spectra to `centreSample` and to one hop earlier.
    void read(Index band, Index centreSample);
    void transform(Index centreSample, Range bins, ComplexMatrix& into);

    struct Reader {
        ComplexMatrix now;
        ComplexMatrix before;
        Index centreSample = 0;
    };

    /// The angle that continues the output from a `peak` of the source, in its place or at its `destination`.
    [[nodiscard]] Complex turnOf(const Reader& reader, Index peak, std::optional<double> destination) const;

    const Stft& stft_;
    const FilterBank& bank_;
    const Matrix& source_;
    Fft::Buffers buffers_;
    std::vector<Reader> readers_;
    Vector powers_;
    /// One column a channel.
    ComplexMatrix frame_;
    ComplexMatrix previousFrame_;
    ComplexMatrix heardFrame_;
    Matrix overlapped_;
    Matrix hop_;
    /// The window, divided by what the overlap and the FFT multiply it by.
    Vector synthesisWindow_;
};

} // namespace tessera
