#include "core/audio/LiveChain.h"

#include "core/base/Units.h"

#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace tessera {
namespace {

constexpr float ceiling = 0.891F;

/// The share of the way to its goal that a value goes in one sample.
float approachIn(double seconds, int rateHz) {
    return static_cast<float>(1 / (seconds * rateHz));
}

} // namespace

std::vector<Parameter> liveParameters() {
    return {{.key = "input-gain",
             .label = "Input gain",
             .unit = "dB",
             .help = "Matching compares levels, so a louder input picks the source's louder sounds.",
             .defaultValue = 0.0,
             .range = {-40, 40},
             .sliderEnd = 40},
            {.key = "wet",
             .label = "Wet",
             .help = "0 is the microphone alone, and 1 the mosaic alone.",
             .defaultValue = 1.0,
             .range = {0, 1},
             .whole = false,
             .sliderEnd = 1}};
}

LiveChain::Voice::Voice(std::shared_ptr<LiveProcessor> made, Index serial)
    : processor(std::move(made)), number(serial), delay(processor->latencySamples() + blockSamples) {
    delay.push(std::vector<float>(processor->latencySamples()));
}

void LiveChain::Voice::process(std::span<const float> input, Context& /*context*/) {
    processor->process(input, wet);
    delay.push(input);
    delay.pop(dry);
}

float LiveChain::Voice::mixed(Index sample, float wetShare) const {
    return std::lerp(dry[sample / 2], wet[sample], wetShare);
}

LiveChain::LiveChain(std::shared_ptr<LiveProcessor> processor, const Settings& settings)
    : rateHz_(processor->rateHz()),
      cushionSamples_(std::max(static_cast<Index>(cushionSeconds * rateHz_), 3 * blockSamples)), in_(cushionSamples_),
      out_(2 * cushionSamples_), tap_(40 * static_cast<Index>(rateHz_)),
      sounding_(&held_.emplace_back(std::move(processor), 0)) {
    out_.push(std::vector<float>(2 * cushionSamples_));
    adjust(settings);
    gain_ = wantedGain_;
    wet_ = wantedWet_;
}

void LiveChain::exchange(std::span<const float> input, std::span<float> stereo) {
    const Index given = out_.pop(stereo);
    std::ranges::fill(stereo.subspan(given), 0.0F);
    in_.push(input.first(given / 2));
    const bool starved = given < stereo.size();
    dropOuts_ += starved && !starved_ ? 1 : 0;
    starved_ = starved;
}

bool LiveChain::processBlock(Context& context) {
    if (in_.size() < blockSamples) {
        return false;
    }
    if (Voice* const* next = rising_ == nullptr ? offered_.collect() : nullptr) {
        rising_ = *next;
        fade_ = -static_cast<double>(rising_->processor->latencySamples()) / (fadeSeconds * rateHz_);
    }
    in_.pop(input_);
    conditionInput();
    sounding_->process(input_, context);
    if (rising_ != nullptr) {
        rising_->process(input_, context);
    }
    mixOutput();
    if (rising_ != nullptr && fade_ >= 1) {
        sounding_ = std::exchange(rising_, nullptr);
        oldestVoiceInUse_ = sounding_->number;
    }
    out_.push(stereo_);
    tap_.push(stereo_);
    return true;
}

void LiveChain::conditionInput() {
    const float smoothing = approachIn(0.01, rateHz_);
    float peak = inputPeak_;
    for (float& sample : input_) {
        sample = std::isfinite(sample) ? sample : 0;
        offset_ += approachIn(0.2, rateHz_) * (sample - offset_);
        gain_ += smoothing * (wantedGain_ - gain_);
        sample = gain_ * (sample - offset_);
        peak = std::max(peak, std::abs(sample));
    }
    inputPeak_ = peak;
}

float LiveChain::advanceFade() {
    fade_ += 1 / (fadeSeconds * rateHz_);
    return static_cast<float>(0.5 - 0.5 * std::cos(std::numbers::pi * std::clamp(fade_, 0.0, 1.0)));
}

void LiveChain::mixOutput() {
    const float smoothing = approachIn(0.01, rateHz_);
    float peak = outputPeak_;
    for (Index sample = 0; sample < stereo_.size(); sample += 2) {
        wet_ += smoothing * (wantedWet_ - wet_);
        float left = sounding_->mixed(sample, wet_);
        float right = sounding_->mixed(sample + 1, wet_);
        if (rising_ != nullptr) {
            const float share = advanceFade();
            left = std::lerp(left, rising_->mixed(sample, wet_), share);
            right = std::lerp(right, rising_->mixed(sample + 1, wet_), share);
        }
        const float level = std::max({std::abs(left), std::abs(right), 1e-9F});
        // The limiter acts at once and lets go slowly.
        limiting_ = std::min(limiting_ + approachIn(0.15, rateHz_) * (1 - limiting_), ceiling / level);
        stereo_[sample] = limiting_ * left;
        stereo_[sample + 1] = limiting_ * right;
        peak = std::max(peak, limiting_ * level);
    }
    outputPeak_ = peak;
}

void LiveChain::swapProcessor(std::shared_ptr<LiveProcessor> processor) {
    if (processor->rateHz() != rateHz_) {
        throw std::invalid_argument("A live chain cannot change its rate.");
    }
    offered_.post(&held_.emplace_back(std::move(processor), held_.back().number + 1));
    freeFadedVoices();
}

void LiveChain::freeFadedVoices() {
    while (held_.front().number < oldestVoiceInUse_) {
        held_.pop_front();
    }
}

void LiveChain::adjust(const Settings& settings) {
    wantedGain_ = static_cast<float>(decibelsToRatio(settings.number("input-gain")));
    wantedWet_ = static_cast<float>(settings.number("wet"));
}

double LiveChain::latencySeconds() const {
    return static_cast<double>(processor()->latencySamples() + cushionSamples_) / rateHz_;
}

std::vector<float> LiveChain::takeOutput() {
    freeFadedVoices();
    std::vector<float> pairs(tap_.size());
    tap_.pop(pairs);
    return pairs;
}

} // namespace tessera
