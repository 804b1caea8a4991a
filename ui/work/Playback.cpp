#include "ui/work/Playback.h"

#include "core/base/Sound.h"
#include "ui/work/SoundCard.h"

namespace tessera::ui {

Playback::Playback(SoundCard& card) : card_(card), player_(card.player()) {
    timer_.setInterval(30);
    connect(&timer_, &QTimer::timeout, this, &Playback::poll);
    connect(&card, &SoundCard::opened, this, [this] {
        timer_.start();
        update(true);
    });
    connect(&card, &SoundCard::interrupted, this, [this] {
        hush();
        update(false);
    });
    connect(&card, &SoundCard::failed, this, &Playback::fail);
}

const Playable* Playback::chosen() const {
    const Playable* result = nullptr;
    for (const Playable& playable : tracks_) {
        if (playable.track.id == chosenId_) {
            return &playable;
        }
        result = playable.track.isResult ? &playable : result;
    }
    return result;
}

void Playback::setTracks(std::vector<Playable> tracks) {
    tracks_ = std::move(tracks);
    playing_ = playing_ && !tracks_.empty();
    update(false);
}

void Playback::choose(Index track) {
    if (track < tracks_.size()) {
        chosenId_ = tracks_[track].track.id;
        update(false);
    }
}

void Playback::chooseResult() {
    chosenId_.clear();
    update(false);
}

void Playback::setPlaying(bool playing) {
    playing_ = playing;
    audition_.reset();
    update(false);
}

void Playback::audition(SharedSound sound, std::optional<Interval> seconds) {
    playing_ = false;
    auditionSeconds_ = seconds.value_or(Interval{0, sound->seconds() + 1});
    audition_ = std::move(sound);
    update(true);
}

void Playback::seek(const std::string& link, double seconds) {
    if (soundingLink_ == link) {
        soundingLink_.reset();
    }
    playheads_[link] = std::max(seconds, 0.0);
    update(false);
    emit moved();
}

void Playback::setLooping(bool looping) {
    looping_ = looping;
    update(false);
}

void Playback::setRegion(const std::string& link, std::optional<Interval> seconds) {
    if (seconds == (regions_.contains(link) ? std::optional(regions_.at(link)) : std::nullopt)) {
        return;
    }
    looping_ = seconds.has_value();
    regions_.erase(link);
    if (seconds) {
        regions_[link] = *seconds;
        seek(link, seconds->low);
    }
    update(false);
}

void Playback::setVolume(double volume) {
    volume_ = volume;
    update(false);
}

const std::string& Playback::device() const {
    return card_.route().output;
}

void Playback::setDevice(std::string name) {
    card_.setOutput(std::move(name));
    emit changed();
}

void Playback::notePosition() {
    if (soundingLink_) {
        playheads_[*soundingLink_] = player_.seconds();
    }
}

void Playback::update(bool jump) {
    notePosition();
    if (card_.audio() != nullptr) {
        cue(jump);
    } else if (playing_ || audition_) {
        card_.open();
    }
    emit changed();
}

void Playback::cue(bool jump) {
    const Playable* playable = chosen();
    if (audition_) {
        soundingLink_.reset();
        player_.cue({audition_, static_cast<float>(volume_ * volume_),
                     jump ? std::optional(auditionSeconds_.low) : std::nullopt});
    } else if (!playing_ || playable == nullptr) {
        soundingLink_.reset();
        player_.cue({});
    } else if (playable->sound) {
        const std::string& link = playable->track.link;
        const Interval whole{0, playable->sound->seconds()};
        const Interval loop =
            looping_ && regions_.contains(link) && regions_.at(link).low < whole.high ? regions_.at(link) : whole;
        const double start = playheads_[link] < loop.high ? playheads_[link] : loop.low;
        player_.cue({playable->sound, gainOf(*playable),
                     jump || soundingLink_ != link ? std::optional(start) : std::nullopt,
                     looping_ ? std::optional(loop) : std::nullopt});
        soundingLink_ = link;
    }
}

float Playback::gainOf(const Playable& playable) const {
    // The first track's level, or as much of it as every track can reach without clipping.
    double level = tracks_.front().rms > 0 ? tracks_.front().rms : playable.rms;
    for (const Playable& other : tracks_) {
        level = other.rms > 0 ? std::min(level, other.rms / other.peak) : level;
    }
    // Squared, the slider is about even in loudness.
    return playable.rms > 0 ? static_cast<float>(volume_ * volume_ * level / playable.rms) : 0;
}

void Playback::hush() {
    notePosition();
    soundingLink_.reset();
    timer_.stop();
    player_.cue({});
}

void Playback::fail(const QString& why) {
    hush();
    if (playing_ || audition_) {
        setPlaying(false);
        emit failed("There is no sound. " + why);
    }
}

void Playback::poll() {
    if (player_.hasEnded() || (audition_ && player_.seconds() > auditionSeconds_.high)) {
        const std::optional<std::string> link = soundingLink_;
        setPlaying(false);
        if (link) {
            seek(*link, 0);
        }
    } else if (soundingLink_) {
        notePosition();
        emit moved();
    }
}

} // namespace tessera::ui
