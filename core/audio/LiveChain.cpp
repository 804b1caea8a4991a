#include "core/audio/LiveChain.h"

#include "core/base/Sound.h"
#include "core/base/Units.h"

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

LiveChain::LiveChain(std::unique_ptr<LiveProcessor> processor, const Settings& settings)
    : processor_(std::move(processor)),
      cushionSamples_(std::max(static_cast<Index>(cushionSeconds * processor_->rateHz()), 3 * blockSamples)),
      in_(cushionSamples_), out_(2 * cushionSamples_), tap_(40 * static_cast<Index>(processor_->rateHz())),
      dry_(processor_->latencySamples() + blockSamples) {
    out_.push(std::vector<float>(2 * cushionSamples_));
    dry_.push(std::vector<float>(processor_->latencySamples()));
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
    const int rateHz = processor_->rateHz();
    const float smoothing = approachIn(0.01, rateHz);
    in_.pop(input_);
    float peak = inputPeak_;
    for (float& sample : input_) {
        sample = std::isfinite(sample) ? sample : 0;
        offset_ += approachIn(0.2, rateHz) * (sample - offset_);
        gain_ += smoothing * (wantedGain_ - gain_);
        sample = gain_ * (sample - offset_);
        peak = std::max(peak, std::abs(sample));
    }
    inputPeak_ = peak;
    processor_->process(input_, stereo_, context);
    dry_.push(input_);
    dry_.pop(input_);
    peak = outputPeak_;
    for (Index n = 0; n < blockSamples; ++n) {
        wet_ += smoothing * (wantedWet_ - wet_);
        const float left = std::lerp(input_[n], stereo_[2 * n], wet_);
        const float right = std::lerp(input_[n], stereo_[2 * n + 1], wet_);
        const float level = std::max({std::abs(left), std::abs(right), 1e-9F});
        // The limiter acts at once and lets go slowly.
        limiting_ = std::min(limiting_ + approachIn(0.15, rateHz) * (1 - limiting_), ceiling / level);
        stereo_[2 * n] = limiting_ * left;
        stereo_[2 * n + 1] = limiting_ * right;
        peak = std::max(peak, limiting_ * level);
    }
    outputPeak_ = peak;
    out_.push(stereo_);
    tap_.push(stereo_);
    return true;
}

void LiveChain::adjust(const Settings& settings) {
    wantedGain_ = static_cast<float>(decibelsToRatio(settings.number("input-gain")));
    wantedWet_ = static_cast<float>(settings.number("wet"));
}

double LiveChain::latencySeconds() const {
    return static_cast<double>(processor_->latencySamples() + cushionSamples_) / processor_->rateHz();
}

std::vector<float> LiveChain::takeOutput() {
    std::vector<float> pairs(tap_.size());
    tap_.pop(pairs);
    return pairs;
}

} // namespace tessera
