#pragma once

#include "core/dsp/BandSpread.h"
#include "core/dsp/Subsonics.h"
#include "core/methods/mosaic/live/Chooser.h"

namespace tessera::mosaic::live {

/// Turns one frame's voices after the other into samples. Their pages hold what comes next as well, so the filter can
/// have a long window around the moment of playing, and still add no delay. It does not allocate once it is made.
class Mixer {
public:
    Mixer(const Timing& timing, Index channels);

    // A frame goes through `mix`, `filter` and `finish` in turn. It may start over before it is finished.

    /// The voices' pages are in the page cache.
    void mix(Index frame, std::span<const Voice> voices, const PageCache& pageCache);
    /// After `mix`: the mean square in each band.
    void measureBands(std::span<float> powers);
    void filter(std::span<const float> bandGains);
    /// After `filter`: the frame's sound from the start of its fade in to the end of its fade out.
    [[nodiscard]] const Matrix& piece() const { return piece_; }
    /// Fades from the last frame to this one. The result begins with the samples of this frame's hop.
    const Matrix& finish(float gain);

    /// The stretch of a row's page that the piece is made of.
    [[nodiscard]] std::span<const float> samplesOf(const Row& row, Index frame, const PageCache& pageCache) const;

private:
    [[nodiscard]] Index pieceStartIn(const Page& page, const Row& row, Index frame) const;

    Timing timing_;
    BandMeter meter_;
    BandSpread spread_;
    Index frame_ = 0;
    bool silent_ = true;
    /// One for each channel.
    std::vector<Fft::Buffers> spectra_;
    std::vector<float> binGains_;
    Matrix piece_;
    /// Where the piece begins in the window, and what undoes the window and the FFT's gain there.
    Index pieceInWindow_;
    std::vector<float> unwindowing_;
    std::vector<float> fadeIn_;
    /// What the last piece has beyond its hop.
    Matrix tail_;
    /// One for each channel. Joining short pieces makes subsonics that none of them has.
    std::vector<LiveSubsonicFilter> highPasses_;
};

} // namespace tessera::mosaic::live
