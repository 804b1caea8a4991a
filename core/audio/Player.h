#pragma once

#include "core/audio/Interpolator.h"
#include "core/audio/Mailbox.h"
#include "core/base/Shared.h"

#include <deque>
#include <optional>

namespace tessera {

/// Plays one sound at a time and crossfades at every change, so nothing clicks. It knows no device.
/// One thread controls it and another calls render.
class Player {
public:
    static constexpr double fadeSeconds = 0.015;

    /// What should be heard.
    struct Cue {
        /// Null for silence.
        SharedSound sound;
        float gain = 1;
        /// Where to start. Without it the new sound goes on from where the old one is.
        std::optional<double> seconds;
        std::optional<Interval> loop;
    };

    void cue(const Cue& cue);

    /// Where the sound is now, or the latest cue's start if that has not sounded yet.
    [[nodiscard]] double seconds() const;
    /// Whether the latest cue has played to its end.
    [[nodiscard]] bool hasEnded() const { return endedCue_ == latest_.number; }

    /// Fills `stereo` with pairs of samples. It takes no lock, and neither allocates nor frees.
    void render(std::span<float> stereo, double rateHz);
    /// The same, on top of what `stereo` holds.
    void addTo(std::span<float> stereo, double rateHz);

private:
    struct Voice {
        Index number = 0;
        const Sound* sound = nullptr;
        float gain = 0;
        std::optional<Interval> loop;
        /// The number of the latest cue that had a start, and that start. A cue that is overwritten passes them on.
        Index seekNumber = 0;
        double seekSeconds = 0;
        /// In samples of the sound.
        double place = 0;
    };

    void startFadeIfDue();
    void mix(Voice& voice, float weight, double rateHz, std::span<float, 2> frame) const;

    // The controlling thread's.
    Voice latest_;
    /// Sounds stay alive here until the other thread has left them behind.
    std::deque<std::pair<Index, SharedSound>> held_;

    // Shared.
    Mailbox<Voice> mailbox_;
    std::atomic<double> seconds_ = 0;
    std::atomic<Index> doneSeek_ = 0;
    std::atomic<Index> oldestSoundingCue_ = 0;
    std::atomic<Index> endedCue_ = ~Index{0};

    // The rendering thread's.
    Interpolator interpolator_;
    Voice rising_;
    Voice falling_;
    double risingSeconds_ = 0;
    /// From 0 to 1.
    double fade_ = 1;
};

} // namespace tessera
