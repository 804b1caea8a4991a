#pragma once

#include "core/dsp/Fft.h"
#include "core/dsp/Transform.h"

namespace tessera {

/// Where the bins and frames of a constant-Q transform lie.
struct CqtGrid {
    int rateHz = 0;
    double lowestHz = 0;
    Index binsPerOctave = 0;
    Index bins = 0;
    /// Between two frames of the pooled magnitudes.
    Index hopSamples = 0;

    /// As many bins as fit from `lowestHz` to `highestHz` and below half the rate, with about `framesPerSecond`.
    static CqtGrid fitting(int rateHz, double lowestHz, double highestHz, Index binsPerOctave, double framesPerSecond);

    [[nodiscard]] double hertzOf(double bin) const;
    [[nodiscard]] Index frames(Index samples) const { return 1 + samples / hopSamples; }
    /// How many cells a second the complex transform has, over all bins.
    [[nodiscard]] double cellsPerSecond() const;

    auto operator<=>(const CqtGrid&) const = default;
};

/// An invertible constant-Q transform for signals of one length, as a tight non-stationary Gabor frame.
/// Velasco, Holighaus, Dörfler and Grill, "Constructing an invertible constant-Q transform with nonstationary Gabor
/// frames", DAFx 2011. Its complex form has one column a bin, and as many rows as the widest band needs.
/// A signal between the lowest and the highest bin comes back unchanged.
class Cqt : public Transform {
public:
    Cqt(CqtGrid grid, Index samples);

    void analyse(std::span<const float> signal, ComplexMatrix& spectrogram, Context& context) const override;
    void synthesise(const ComplexMatrix& spectrogram, std::span<float> signal, Context& context) const override;

    /// Pooled to the grid's frames, with one row a bin. A sine of amplitude 1 gives 1.
    [[nodiscard]] Matrix magnitudes(std::span<const float> signal, Context& context) const;
    /// Multiplies the complex form by `pooled`, interpolated between its frames.
    void scale(ComplexMatrix& spectrogram, const Matrix& pooled, Context& context) const;

private:
    struct Band {
        Index firstLine = 0;
        Vector window;
    };

    [[nodiscard]] Fft::Buffers spectrumOf(std::span<const float> signal) const;
    /// Leaves a band's complex signal in `buffer`.
    void analyseBand(std::span<const Complex> spectrum, Index bin, ComplexFft::Buffer& buffer) const;

    CqtGrid grid_;
    Index samples_;
    /// With silence added, since the transform wraps around.
    Index paddedFrames_;
    std::vector<Band> bands_;
    Index rowsPerFrame_;
    Fft whole_;
    ComplexFft band_;
};

} // namespace tessera
