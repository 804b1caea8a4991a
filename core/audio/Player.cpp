#include "core/audio/Player.h"

#include <numbers>

#include "core/base/Sound.h"

namespace tessera {

void Player::cue(const Cue& cue) {
    latest_ = {latest_.number + 1, cue.sound.get(), cue.gain, cue.loop, latest_.seekNumber, latest_.seekSeconds};
    if (cue.seconds) {
        latest_.seekNumber = latest_.number;
        latest_.seekSeconds = *cue.seconds;
    }
    held_.emplace_back(latest_.number, cue.sound);
    mailbox_.post(latest_);
    while (held_.front().first < oldestSoundingCue_) {
        held_.pop_front();
    }
}

double Player::seconds() const {
    return doneSeek_ == latest_.seekNumber ? seconds_.load() : latest_.seekSeconds;
}

void Player::startFadeIfDue() {
    Voice next = rising_;
    double seconds = risingSeconds_;
    if (const Voice* cued = mailbox_.collect()) {
        next = *cued;
        seconds = next.seekNumber == rising_.seekNumber ? seconds : next.seekSeconds;
    } else if (next.sound != nullptr && next.loop && seconds >= std::min(next.loop->high, next.sound->seconds())) {
        seconds = next.loop->low;
    } else {
        return;
    }
    next.place = next.sound == nullptr ? 0 : std::round(seconds * next.sound->rateHz);
    falling_ = std::exchange(rising_, next);
    risingSeconds_ = seconds;
    fade_ = 0;
}

void Player::mix(Voice& voice, float weight, double rateHz, std::span<float, 2> frame) const {
    if (voice.sound == nullptr) {
        return;
    }
    const Sound& sound = *voice.sound;
    const double stride = sound.rateHz / rateHz;
    // A sound may begin or end far from zero, so its edges are faded against clicks.
    const double edgeSamples = 0.002 * sound.rateHz;
    const double edge =
        std::clamp(std::min(voice.place, static_cast<double>(sound.length()) - voice.place) / edgeSamples, 0.0, 1.0);
    const float gain = weight * voice.gain * static_cast<float>(edge);
    const float left = interpolator_.read(columnOf(sound.samples, 0), voice.place, stride);
    frame[0] += gain * left;
    frame[1] +=
        gain * (sound.channels() == 1 ? left : interpolator_.read(columnOf(sound.samples, 1), voice.place, stride));
    voice.place += stride;
}

void Player::render(std::span<float> stereo, double rateHz) {
    std::ranges::fill(stereo, 0.0F);
    addTo(stereo, rateHz);
}

void Player::addTo(std::span<float> stereo, double rateHz) {
    for (Index sample = 0; sample + 1 < stereo.size(); sample += 2) {
        const std::span<float, 2> frame = stereo.subspan(sample).first<2>();
        if (fade_ >= 1) {
            startFadeIfDue();
        }
        float weight = 1;
        if (fade_ < 1) {
            weight = static_cast<float>(0.5 - 0.5 * std::cos(std::numbers::pi * fade_));
            mix(falling_, 1 - weight, rateHz, frame);
            fade_ += 1 / (fadeSeconds * rateHz);
        }
        mix(rising_, weight, rateHz, frame);
        risingSeconds_ = rising_.sound == nullptr ? risingSeconds_ : rising_.place / rising_.sound->rateHz;
    }
    seconds_ = risingSeconds_;
    doneSeek_ = rising_.seekNumber;
    oldestSoundingCue_ = fade_ < 1 ? falling_.number : rising_.number;
    if (rising_.sound != nullptr && !rising_.loop && risingSeconds_ >= rising_.sound->seconds()) {
        endedCue_ = rising_.number;
    }
}

} // namespace tessera
