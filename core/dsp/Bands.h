#pragma once

#include "core/dsp/Stft.h"

// Spectra on an axis of pitch, along which a transposition is a shift.
namespace tessera {

/// The lowest band is the piano's lowest A, and the highest lies near 17 kHz.
constexpr double lowestBandHz = 27.5;
constexpr Index bandSemitones = 112;

/// How a sound is cut into frames and bands, whatever its rate.
struct BandLayout {
    double windowSeconds = 0;
    double hopSeconds = 0;
    Index bandsPerSemitone = 1;
    /// No band reaches less far than this to each side. Wide bands see a voice's formants and not its pitch.
    double leastReachHz = 0;

    [[nodiscard]] Index bands() const { return bandSemitones * bandsPerSemitone; }
    [[nodiscard]] double hertzOf(double band) const;
    [[nodiscard]] double bandAt(double hertz) const;
};

/// A window of about `samples` whose FFT is quick.
Index quickWindowSamples(double samples);

/// Sums the power of a frame under a triangle for each band. Any number of threads may use it at once.
class BandMeter {
public:
    BandMeter(const BandLayout& layout, int rateHz);

    /// Its hop is the layout's to the nearest sample.
    [[nodiscard]] const Stft& stft() const { return stft_; }

    /// Adds each band's share of the mean square of a frame whose spectrum is in `buffers`, and spoils the buffers.
    void addPowers(Fft::Buffers& buffers, std::span<float> powers) const;

private:
    struct Triangle {
        Index firstBin = 0;
        std::vector<float> weights;
    };

    Stft stft_;
    /// Only those under half the rate.
    std::vector<Triangle> triangles_;
};

} // namespace tessera
