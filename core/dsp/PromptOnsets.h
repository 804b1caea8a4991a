#pragma once

#include "core/dsp/PowerMeter.h"

#include <optional>

namespace tessera {

/// Finds the onsets of a mono stream some 10 ms after them, where an OnsetFinder takes a third of a second. It looks
/// for the same rise in many bands, and judges it by the past alone. It does not allocate once it is made.
class PromptOnsets {
public:
    /// How much of the stream `recent` holds.
    static constexpr double keptSeconds = 0.1;

    explicit PromptOnsets(int rateHz);

    /// About 3 ms.
    [[nodiscard]] Index hopSamples() const { return hop_; }
    /// Takes one hop. Where that reveals an onset, it returns how many samples have come since.
    std::optional<Index> take(std::span<const float> samples);

    /// One column, with the newest sample last.
    [[nodiscard]] const Matrix& recent() const { return recent_; }
    /// The power of the last few hops. Treble counts for more, as in OnsetFinder::powers.
    [[nodiscard]] float power() const { return power_; }

private:
    [[nodiscard]] float measureRise();
    [[nodiscard]] Index locate();

    int rateHz_;
    Index hop_;
    std::vector<double> edgesHz_;
    PowerMeter meter_;
    Matrix recent_;
    /// The band powers of the latest frames, in a ring.
    Matrix frames_;
    Index hops_ = 0;
    std::vector<double> energyUpTo_;
    float power_ = 0;
    float referencePower_ = 0;
    float lastRiseDb_ = 0;
    float meanRiseDb_ = 0;
    Index restingHops_ = 0;
};

} // namespace tessera
