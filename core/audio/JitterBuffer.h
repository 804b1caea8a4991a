#pragma once

#include "core/audio/CardTiming.h"
#include "core/audio/PeriodMeter.h"
#include "core/audio/RateFollower.h"

namespace tessera {

/// The sound that waits between an input device, a processing thread and an output device, to ride out their lateness.
///
/// It holds each sample for the same time. No two devices' clocks agree, so it measures the age of the sound that it
/// plays, and reads the input a little faster or slower to keep that steady. After a drop-out it skips what is overdue.
/// Each of the three threads has its own functions. None locks or allocates, and the getters are for any thread.
class JitterBuffer {
public:
    static constexpr Index blockSamples = 64;

    struct Format {
        int inputRateHz = 0;
        /// The output's, which is also the blocks'.
        int rateHz = 0;
        /// What each device was asked to hold.
        double bufferSeconds = 0;
    };

    explicit JitterBuffer(const Format& format);

    /// The input device's callback.
    void capture(std::span<const float> mono, const CardTiming& timing);
    /// The processing thread takes a block, unless none has come, and then gives its sound.
    bool takeBlock(std::span<float, blockSamples> mono);
    void giveBlock(std::span<const float, 2 * blockSamples> stereo);
    /// The output device's callback.
    void play(std::span<float> stereo, const CardTiming& timing);

    /// From the input's socket to the output's, as measured here and as reported by the devices. 0 before any sound.
    [[nodiscard]] double delaySeconds() const { return delaySeconds_; }
    /// How long one block may take without a drop-out.
    [[nodiscard]] double slackSeconds() const { return format_.bufferSeconds / 2; }
    [[nodiscard]] Index dropOuts() const { return dropOuts_; }

private:
    /// The age that a sample should have when it is played.
    [[nodiscard]] double wantedAgeSeconds() const;
    /// Skips or waits until the next sample has that age. Returns the part of `stereo` that is left to fill.
    std::span<float> align(std::span<float> stereo, double excessSeconds);
    void steer(double excessSeconds, double deviceSeconds, double elapsedSeconds);
    void noteDropOut(double nowSeconds);
    /// Forgets old drop-outs, and in a calm gives back the delay that they have added.
    void recover(double nowSeconds, double elapsedSeconds);

    Format format_;

    // Shared.
    SpscQueue<float> in_;
    SpscQueue<float> out_;
    /// When the first input sample would have come, if all had come as promptly as the latest.
    std::atomic<double> inputStartSeconds_ = 0;
    /// How much further the blocks have come in the input than in the output.
    std::atomic<double> leadSeconds_ = 0;
    std::atomic<double> inputPeriodSeconds_ = 0;
    std::atomic<double> inputDeviceSeconds_ = 0;
    std::atomic<bool> inputInterrupted_ = false;
    /// By how much the input is read faster than its rate says.
    std::atomic<double> haste_ = 0;
    std::atomic<double> delaySeconds_ = 0;
    std::atomic<Index> dropOuts_ = 0;

    /// The input callback's.
    PeriodMeter inputMeter_;

    /// The processing thread's.
    RateFollower follower_;

    // The output callback's.
    PeriodMeter outputMeter_;
    bool aligned_ = false;
    /// For how long sound has been coming, and all of it too late.
    double overdueSeconds_ = 0;
    double meanExcessSeconds_ = 0;
    double widenedSeconds_ = 0;
    /// Until then, trouble is part of the start or of the drop-out before it.
    double excusedUntilSeconds_ = 0;
    /// Rises by one with each drop-out, and falls with time.
    double recentDropOuts_ = 0;
};

} // namespace tessera
