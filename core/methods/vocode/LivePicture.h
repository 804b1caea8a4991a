#pragma once

#include "core/methods/vocode/Corpus.h"
#include "core/view/Scroll.h"

namespace tessera::vocode {

/// The last few seconds of a live vocoder. The processing thread adds to it with no lock and no allocation, while other
/// threads look at it.
class LivePicture {
public:
    /// `heard` has the place of each file that is not muted.
    LivePicture(std::shared_ptr<const Corpus> corpus, Index segmentFrames, std::map<Index, SoundPlace> heard);

    /// Starts with what `former` shows, as far as that fits.
    void carryOn(const LivePicture& former);

    // For the processing thread.

    /// `hop` is the output since the last frame, or null before there is any.
    void addFrame(std::span<const float> inputMagnitudes, const Matrix* hop);
    /// The segment that each band has picked.
    void addPicks(std::span<const Index> picks);

    // For any thread.

    [[nodiscard]] View view(Context& context) const;
    [[nodiscard]] std::map<SoundPlace, double> shares() const;

private:
    /// Where there was no pick yet, it has a number that is no segment's.
    [[nodiscard]] arma::umat latestPicks(Index count) const;

    std::shared_ptr<const Corpus> corpus_;
    Index segmentFrames_;
    std::map<Index, SoundPlace> heard_;

    /// The latest window of output, in mono.
    Vector window_;
    Fft::Buffers buffers_;
    Vector magnitudes_;
    std::vector<float> numbers_;

    /// They count the segments from 1.
    Scroll picks_;
    Scroll input_;
    Scroll output_;
};

} // namespace tessera::vocode
