#include "core/audio/LiveChain.h"

#include "core/base/Sound.h"
#include "core/base/Text.h"
#include "core/base/Units.h"

#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace tessera {
namespace {

/// 1 dB under full scale.
constexpr auto ceiling = static_cast<float>(highestPeak);
constexpr Index tapSeconds = 20;

/// The share of the way to its goal that a value goes in one sample.
float approachIn(double seconds, int rateHz) {
    return static_cast<float>(1 / (seconds * rateHz));
}

} // namespace

LiveChain::Voice::Voice(std::shared_ptr<LiveProcessor> made, Index serial)
    : processor(std::move(made)), number(serial), delay(processor->latencySamples() + blockSamples) {
    delay.push(std::vector<float>(processor->latencySamples()));
}

void LiveChain::Voice::process(const MonoBlock& input, const MonoBlock& amplified, double effort) {
    processor->setEffort(effort);
    processor->process(amplified, wet);
    delay.push(input);
    delay.pop(dry);
}

LiveChain::LiveChain(const JitterBuffer::Format& format)
    : rateHz_(format.rateHz), jitterBuffer_(format), tap_(tapChannels * tapSeconds * static_cast<Index>(rateHz_)),
      effort_(static_cast<double>(blockSamples) / rateHz_, jitterBuffer_.slackSeconds()) {}

bool LiveChain::processBlock() {
    takeOfferedVoice();
    if (!jitterBuffer_.takeBlock(input_)) {
        return false;
    }
    if (sounding_ == nullptr) {
        return true;
    }
    conditionInput();
    sounding_->process(input_, amplified_, effort_.share());
    if (rising_ != nullptr) {
        rising_->process(input_, amplified_, effort_.share());
    }
    mixOutput();
    if (rising_ != nullptr && fade_ >= 1) {
        sounding_ = std::exchange(rising_, nullptr);
        oldestVoiceInUse_ = sounding_->number;
    }
    jitterBuffer_.giveBlock(stereo_);
    if (tapping_) {
        feedTap();
    }
    processedSamples_ += blockSamples;
    return true;
}

void LiveChain::noteBlockTime(double busySeconds) {
    effort_.noteBlock(busySeconds);
    effortShare_ = effort_.share();
}

void LiveChain::takeOfferedVoice() {
    Voice* const* next = rising_ == nullptr ? offered_.collect() : nullptr;
    if (next == nullptr) {
        return;
    }
    if (sounding_ == nullptr) {
        sounding_ = *next;
        oldestVoiceInUse_ = sounding_->number;
        gain_ = wantedGain_;
        wet_ = wantedWet_;
    } else {
        rising_ = *next;
        fade_ = -static_cast<double>(rising_->processor->warmUpSamples()) / (fadeSeconds * rateHz_);
    }
}

void LiveChain::conditionInput() {
    const float smoothing = approachIn(0.01, rateHz_);
    float peak = inputPeak_;
    for (Index sample = 0; sample < blockSamples; ++sample) {
        const float raw = std::isfinite(input_[sample]) ? input_[sample] : 0;
        offset_ += approachIn(0.2, rateHz_) * (raw - offset_);
        gain_ += smoothing * (wantedGain_ - gain_);
        input_[sample] = raw - offset_;
        gains_[sample] = gain_;
        amplified_[sample] = gain_ * input_[sample];
        peak = std::max(peak, std::abs(amplified_[sample]));
    }
    inputPeak_ = peak;
}

float LiveChain::advanceFade() {
    fade_ += 1 / (fadeSeconds * rateHz_);
    return static_cast<float>(0.5 - 0.5 * std::cos(std::numbers::pi * std::clamp(fade_, 0.0, 1.0)));
}

void LiveChain::mixOutput() {
    const float smoothing = approachIn(0.01, rateHz_);
    const Voice& next = rising_ != nullptr ? *rising_ : *sounding_;
    float peak = outputPeak_;
    for (Index sample = 0; sample < blockSamples; ++sample) {
        wet_ += smoothing * (wantedWet_ - wet_);
        const float share = rising_ != nullptr ? advanceFade() : 0;
        dry_[sample] = std::lerp(sounding_->dry[sample], next.dry[sample], share);
        const auto mixed = [&](Index place) {
            return std::lerp(gains_[sample] * dry_[sample], std::lerp(sounding_->wet[place], next.wet[place], share),
                             wet_);
        };
        const float left = mixed(2 * sample);
        const float right = mixed(2 * sample + 1);
        const float level = std::max({std::abs(left), std::abs(right), 1e-9F});
        // The limiter acts at once and lets go slowly.
        limiting_ = std::min(limiting_ + approachIn(0.15, rateHz_) * (1 - limiting_), ceiling / level);
        stereo_[2 * sample] = limiting_ * left;
        stereo_[2 * sample + 1] = limiting_ * right;
        peak = std::max(peak, limiting_ * level);
    }
    outputPeak_ = peak;
}

void LiveChain::feedTap() {
    std::array<float, tapChannels * blockSamples> frames{};
    for (Index sample = 0; sample < blockSamples; ++sample) {
        std::ranges::copy(std::array{stereo_[2 * sample], stereo_[2 * sample + 1], dry_[sample]},
                          &frames[tapChannels * sample]);
    }
    if (tap_.room() >= frames.size()) {
        tap_.push(frames);
    } else {
        lostSamples_ += blockSamples;
    }
}

void LiveChain::adjust(const Settings& settings) {
    wantedGain_ = static_cast<float>(decibelsToRatio(settings.number("input-gain")));
    wantedWet_ = static_cast<float>(settings.number("wet"));
}

void LiveChain::swapProcessor(std::shared_ptr<LiveProcessor> processor) {
    if (processor->rateHz() != rateHz_) {
        throw std::invalid_argument("A live chain cannot change its rate.");
    }
    offered_.post(&held_.emplace_back(std::move(processor), held_.empty() ? 1 : held_.back().number + 1));
}

std::shared_ptr<const LiveProcessor> LiveChain::processor() const {
    return held_.empty() ? nullptr : held_.back().processor;
}

std::vector<std::shared_ptr<LiveProcessor>> LiveChain::takeFaded() {
    std::vector<std::shared_ptr<LiveProcessor>> faded;
    for (; !held_.empty() && held_.front().number < oldestVoiceInUse_; held_.pop_front()) {
        faded.push_back(std::move(held_.front().processor));
    }
    return faded;
}

double LiveChain::delaySeconds() const {
    const double aroundSeconds = jitterBuffer_.delaySeconds();
    return aroundSeconds == 0 ? 0 : aroundSeconds + static_cast<double>(processor()->latencySamples()) / rateHz_;
}

std::string describeTiming(const LiveChain& chain) {
    if (chain.delaySeconds() == 0) {
        return "Starting";
    }
    return join("Delay ", formatFixed(1000 * chain.delaySeconds(), 0), " ms, ",
                formatCount(static_cast<double>(chain.dropOuts()), "drop-out"),
                chain.effort() < 1 ? join(", search cut to ", formatFixed(100 * chain.effort(), 0), "%") : "");
}

} // namespace tessera
