#pragma once

#include "core/methods/mosaic/grains/Spectra.h"
#include "core/methods/mosaic/live/Timing.h"
#include <optional>

// What is measured of a stream. None of these allocates once it is made.
namespace tessera::mosaic::live {

/// Takes a slowly changing offset out of a stream.
class OffsetRemover {
public:
    explicit OffsetRemover(int rateHz);

    float next(float sample) {
        // Under this an offset is taken for zero, which keeps slow denormal numbers away.
        constexpr float leastOffset = 1e-12F;
        const float offset = offset_.value_or(sample);
        offset_ = offset + pull_ * (sample - offset);
        offset_ = std::abs(*offset_) < leastOffset ? 0 : *offset_;
        return sample - offset;
    }

private:
    float pull_;
    /// The first sample is the first guess.
    std::optional<float> offset_;
};

/// The spectrum of a stream's latest samples. Its window rises slowly and falls quickly, so the newest count most.
class RunningSpectrum {
public:
    RunningSpectrum(const BandLayout& layout, int rateHz);

    void take(float sample) {
        recent_[oldest_] = sample;
        oldest_ = oldest_ + 1 == recent_.size() ? 0 : oldest_ + 1;
    }

    /// Measures the window that ends with the last sample taken.
    void listen();
    [[nodiscard]] std::span<const float> powers() const { return powers_; }
    /// Silence has the level 0 and the codes of the last sound, so there is always something to match.
    [[nodiscard]] grains::CodedSpectrum spectrum() const { return {level_, codes_}; }

private:
    BandMeter meter_;
    std::vector<float> window_;
    std::vector<float> recent_;
    Index oldest_ = 0;
    Fft::Buffers buffers_;
    std::vector<float> powers_;
    std::vector<std::uint8_t> codes_;
    float level_ = 0;
};

/// The RMS of a stream under a bell whose top lies one latency back.
class LevelFollower {
public:
    explicit LevelFollower(const Timing& timing);

    float next(float sample) {
        squares_ += sample * sample;
        const float level = from_ + (to_ - from_) * static_cast<float>(filled_) / static_cast<float>(stepSamples_);
        if (++filled_ == stepSamples_) {
            endStep();
        }
        return level;
    }

private:
    /// The line from one level to the next takes up the last step of the latency.
    static constexpr Index bellSteps = 2 * (Timing::levelStepsOfLatency - 1);

    void endStep();

    Index stepSamples_;
    std::array<float, bellSteps> bell_{};
    /// The sum of the squares in each of the latest steps.
    std::array<float, bellSteps> steps_{};
    float squares_ = 0;
    Index filled_ = 0;
    float from_ = 0;
    float to_ = 0;
};

} // namespace tessera::mosaic::live
