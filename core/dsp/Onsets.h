#pragma once

#include "core/dsp/PowerMeter.h"

#include <functional>
#include <optional>

namespace tessera {

/// The moment at which something is struck.
struct Onset {
    Index sample = 0;
    /// By how much the bands rise there, on average. A stroke out of silence has about 20 dB.
    float riseDb = 0;
};

/// Finds the onsets of a sound that arrives in blocks of any size. It looks for a rise in many bands at once, and then
/// for the very sample in the waveform. All its thresholds are relative to the sound nearby, so neither the level of a
/// recording nor its distant parts matter.
class OnsetFinder {
public:
    /// Onsets lie at least this far apart.
    static constexpr double leastGapSeconds = 0.04;
    /// How much of the sound a listener is shown around an onset.
    static constexpr double secondsBefore = 0.05;
    static constexpr double secondsAfter = 0.16;
    /// The samples that it hands on have lost what lies under this, through a high-pass of the first order.
    static constexpr double offsetBelowHz = 10;

    /// The onset is at `row` of `samples`, which have no offset.
    using Listener = std::function<void(Onset onset, const Matrix& samples, Index row)>;

    /// The listener is called for each onset in turn, about a third of a second after it.
    OnsetFinder(int rateHz, Index channels, Listener listener);

    /// One column a channel.
    void take(const Matrix& block);
    void finish();

    /// About 6 ms.
    static Index hopSamples(int rateHz);
    /// The power around sample n · hop, for each n so far. Treble counts for more, as it does to the ear.
    [[nodiscard]] const std::vector<float>& powers() const { return powers_; }
    /// What the power of a band counts for there.
    static float weightOf(double lowHz, double highHz) {
        return static_cast<float>(std::sqrt((lowHz + highHz) / 2000));
    }
    /// What a sample adds to an attack. Slopes show one under a ringing bass, and the samples themselves show a bass
    /// that has no attack.
    static double attackEnergy(double before, double sample, int rateHz) {
        const double slowness = 22050.0 / rateHz;
        return (sample - before) * (sample - before) + 0.002 * (slowness * slowness) * sample * sample;
    }

private:
    /// What is remembered of each of the latest frames.
    struct Frame {
        Vector bands;
        float power = 0;
        float riseDb = 0;
    };

    struct Candidate {
        Onset onset;
        /// The power of its first milliseconds.
        double attack = 0;
    };

    [[nodiscard]] Frame& frame(Index number) { return frames_[number % frames_.size()]; }
    void endOpening();
    void append(const Matrix& block);
    void endHop();
    void measureRise(Index number);
    [[nodiscard]] bool standsOut(Index number);
    [[nodiscard]] Candidate locate(Index number);
    void consider(const Candidate& candidate);
    void announce();

    int rateHz_;
    Index hop_;
    Listener listener_;
    std::vector<double> edgesHz_;
    PowerMeter meter_;
    Vector weights_;
    /// The first samples wait here until their mean can serve as the first offset.
    Matrix opening_;
    /// For each channel, the offset that is being taken away.
    std::vector<double> offsets_;

    /// The latest samples. Samples and frames are counted from the start of some silence that precedes the sound.
    Matrix recent_;
    Index firstRecent_ = 0;
    Index now_;
    Index lengthSamples_ = 0;
    std::vector<Frame> frames_;
    float referencePower_ = 0;
    /// The latest onset, while a louder one could still take its place.
    std::optional<Candidate> pending_;
    std::vector<float> powers_;
};

} // namespace tessera
