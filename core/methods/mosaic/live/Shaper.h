#pragma once

#include "core/methods/mosaic/grains/BandGains.h"
#include "core/methods/mosaic/live/Mixer.h"

namespace tessera::mosaic::live {

/// All that the sound of one frame is made from, but for the input's level. Given these, the sound is linear in the
/// voices, so the sources' parts sum to the whole.
struct Cue {
    std::vector<Voice> voices;
    std::vector<float> bandGains;
    /// Brings the filtered mix to an RMS of about 1.
    float gain = 0;
};

/// Settles each frame's signs, filter and gain as Studio does, from the past alone. It does not allocate once it is
/// made.
class Shaper {
public:
    Shaper(const Problem& problem, const Timing& timing);

    /// Leaves the frame in `mixer`, mixed and filtered, for the caller to finish.
    const Cue& shape(Index frame, std::span<const Voice> voices, const CodedSpectrum& heard, const PageCache& pageCache,
                     Mixer& mixer);
    [[nodiscard]] const Cue& cue() const { return cue_; }

private:
    /// A sound's shares of the power in each band, and their running mean.
    struct Colour {
        std::vector<float> now;
        std::vector<float> mean;

        void follow(float pull);
    };

    void chooseSigns(Index frame, std::span<const Voice> voices, const PageCache& pageCache, const Mixer& mixer);
    [[nodiscard]] float gainFor(const Matrix& piece, float unfilteredPower) const;

    bool filters_;
    float meanPull_;
    grains::CodeTable shareOfCode_;
    grains::BandGains bandGains_;
    Colour input_;
    Colour mix_;
    std::vector<Voice> formerVoices_;
    Cue cue_;
};

} // namespace tessera::mosaic::live
