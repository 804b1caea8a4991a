#include "core/audio/JitterBuffer.h"

#include <cmath>

namespace tessera {
namespace {

constexpr Index ringSeconds = 2;
/// That is 3.5 cents of pitch, and twenty times what two crystals usually differ by.
constexpr double mostHaste = 0.002;
/// An excess is worked off in this time. Averaging it over a quarter as long is the slowest that does not overshoot.
constexpr double steeringSeconds = 1;
constexpr double averagingSeconds = steeringSeconds / 4;

double strideOf(const JitterBuffer::Format& format, double haste) {
    return (1 + haste) * format.inputRateHz / format.rateHz;
}

} // namespace

JitterBuffer::JitterBuffer(const Format& format)
    : format_(format), in_(ringSeconds * static_cast<Index>(format.inputRateHz)),
      out_(2 * ringSeconds * static_cast<Index>(format.rateHz)), follower_(blockSamples, strideOf(format, mostHaste)) {}

void JitterBuffer::capture(std::span<const float> mono, const CardTiming& timing) {
    inputStartSeconds_ =
        timing.nowSeconds -
        static_cast<double>(in_.pushed() + std::min<Index>(mono.size(), in_.room())) / format_.inputRateHz;
    inputMeter_.note(timing.nowSeconds, static_cast<double>(mono.size()) / format_.inputRateHz);
    inputPeriodSeconds_ = inputMeter_.periodSeconds();
    inputDeviceSeconds_ = timing.deviceSeconds;
    if (timing.interrupted) {
        inputInterrupted_ = true;
    }
    in_.push(mono);
}

bool JitterBuffer::takeBlock(std::span<float, blockSamples> mono) {
    // A short backlog is too late to be heard, but a recording should have it. A long one might never be caught up.
    const double mostWaitingSeconds = 0.1 + format_.bufferSeconds + inputPeriodSeconds_;
    if (static_cast<double>(in_.size()) > mostWaitingSeconds * format_.inputRateHz) {
        in_.skip(in_.size());
    }
    return follower_.read(in_, strideOf(format_, haste_), mono);
}

void JitterBuffer::giveBlock(std::span<const float, 2 * blockSamples> stereo) {
    const Index givenFrames = (out_.pushed() + std::min<Index>(stereo.size(), out_.room())) / 2;
    leadSeconds_ = follower_.placeIn(in_) / format_.inputRateHz - static_cast<double>(givenFrames) / format_.rateHz;
    out_.push(stereo);
}

void JitterBuffer::play(std::span<float> stereo, const CardTiming& timing) {
    std::ranges::fill(stereo, 0.0F);
    const double seconds = static_cast<double>(stereo.size()) / 2 / format_.rateHz;
    outputMeter_.note(timing.nowSeconds, seconds);
    if (out_.pushed() == 0 || inputPeriodSeconds_ == 0 || outputMeter_.periodSeconds() == 0) {
        // Devices start in fits, which the listener takes for no fault.
        excusedUntilSeconds_ = timing.nowSeconds + 0.5;
        return;
    }
    const double playedSeconds = static_cast<double>(out_.popped()) / 2 / format_.rateHz;
    const double cameSeconds = inputStartSeconds_ + leadSeconds_ + playedSeconds;
    const double excessSeconds = timing.nowSeconds + outputMeter_.offsetSeconds() - cameSeconds - wantedAgeSeconds();
    if (aligned_) {
        steer(excessSeconds, timing.deviceSeconds - outputMeter_.offsetSeconds(), seconds);
    } else {
        const bool hasSound = out_.size() > 0;
        stereo = align(stereo, excessSeconds);
        overdueSeconds_ = aligned_ || excessSeconds <= 0 ? 0 : overdueSeconds_ + (hasSound ? seconds : 0);
    }
    const bool starved = out_.pop(stereo) < stereo.size();
    const bool strayed = std::abs(meanExcessSeconds_) > wantedAgeSeconds() / 3;
    if (inputInterrupted_.exchange(false) || timing.interrupted || starved || strayed || overdueSeconds_ > 0.1) {
        noteDropOut(timing.nowSeconds);
    }
    if (starved || strayed) {
        aligned_ = false;
        meanExcessSeconds_ = 0;
    }
    recover(timing.nowSeconds, seconds);
}

double JitterBuffer::wantedAgeSeconds() const {
    // A sample waits for the rest of its input, and is asked for with the first of its output. The two periods
    // usually fit in a buffer, but a device with a fixed period may take more.
    const double devicesSeconds = std::max(format_.bufferSeconds, inputPeriodSeconds_ + outputMeter_.periodSeconds());
    const double blockSeconds = static_cast<double>(blockSamples) / format_.rateHz;
    return devicesSeconds + blockSeconds + slackSeconds() + widenedSeconds_;
}

std::span<float> JitterBuffer::align(std::span<float> stereo, double excessSeconds) {
    const Index samples = 2 * static_cast<Index>(std::abs(excessSeconds) * format_.rateHz);
    if (excessSeconds > 0) {
        aligned_ = out_.skip(samples) == samples;
        return aligned_ ? stereo : std::span<float>();
    }
    aligned_ = samples < stereo.size();
    return aligned_ ? stereo.subspan(samples) : std::span<float>();
}

void JitterBuffer::steer(double excessSeconds, double deviceSeconds, double elapsedSeconds) {
    const double share = std::min(elapsedSeconds / averagingSeconds, 1.0);
    meanExcessSeconds_ = std::lerp(meanExcessSeconds_, excessSeconds, share);
    haste_ = std::clamp(meanExcessSeconds_ / steeringSeconds, -mostHaste, mostHaste);
    const double measuredSeconds = inputDeviceSeconds_ + wantedAgeSeconds() + excessSeconds + deviceSeconds;
    delaySeconds_ = delaySeconds_ == 0 ? measuredSeconds : std::lerp(delaySeconds_.load(), measuredSeconds, share);
}

void JitterBuffer::noteDropOut(double nowSeconds) {
    if (nowSeconds < excusedUntilSeconds_) {
        return;
    }
    excusedUntilSeconds_ = nowSeconds + 0.1;
    ++dropOuts_;
    // Drop-outs that come this thick for seconds on end are no accidents: the devices need more than they said. A
    // longer delay is better than a sound that is always broken.
    constexpr double mostWidenedSeconds = 0.25;
    if (++recentDropOuts_ > 10) {
        recentDropOuts_ = 0;
        widenedSeconds_ = std::min(widenedSeconds_ + wantedAgeSeconds() / 2, mostWidenedSeconds);
        aligned_ = false;
    }
}

void JitterBuffer::recover(double nowSeconds, double elapsedSeconds) {
    constexpr double forgottenPerSecond = 2;
    constexpr double calmSeconds = 10;
    recentDropOuts_ = std::max(recentDropOuts_ - forgottenPerSecond * elapsedSeconds, 0.0);
    if (nowSeconds > excusedUntilSeconds_ + calmSeconds) {
        // At this pace the steering keeps up, so nothing is skipped.
        widenedSeconds_ = std::max(widenedSeconds_ - elapsedSeconds * mostHaste / 2, 0.0);
    }
}

} // namespace tessera
