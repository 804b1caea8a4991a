#pragma once

#include "ui/plot/StyledView.h"
#include "ui/work/Request.h"

#include <QTimer>

namespace tessera {
class Player;
}

namespace tessera::ui {

class SoundCard;

/// What is heard: the chosen track, at a level that matches the others. The sound card is opened at the first play.
class Playback : public QObject {
    Q_OBJECT

public:
    explicit Playback(SoundCard& card);

    /// The chosen track goes on from where it is, in its new sound.
    void setTracks(std::vector<Playable> tracks);
    [[nodiscard]] const std::vector<Playable>& tracks() const { return tracks_; }
    /// The result until another is chosen. Null before there are tracks.
    [[nodiscard]] const Playable* chosen() const;
    void choose(Index track);
    void chooseResult();

    [[nodiscard]] bool isPlaying() const { return playing_; }
    void setPlaying(bool playing);
    /// Pauses, and plays `sound` once.
    void audition(SharedSound sound, std::optional<Interval> seconds = {});

    [[nodiscard]] const Playheads& playheads() const { return playheads_; }
    [[nodiscard]] double secondsOf(const std::string& link) const {
        return playheads_.contains(link) ? playheads_.at(link) : 0;
    }
    void seek(const std::string& link, double seconds);

    [[nodiscard]] bool isLooping() const { return looping_; }
    void setLooping(bool looping);
    /// The stretch that loops on tracks with this link. Without one they loop whole.
    void setRegion(const std::string& link, std::optional<Interval> seconds);
    [[nodiscard]] const std::map<std::string, Interval>& regions() const { return regions_; }

    /// From 0 to 1.
    [[nodiscard]] double volume() const { return volume_; }
    void setVolume(double volume);

    /// Empty for the default.
    [[nodiscard]] const std::string& device() const;
    void setDevice(std::string name);

signals:
    void changed();
    void moved();
    void failed(const QString& why);

private:
    void notePosition();
    /// With `jump` the sound starts at its link's playhead. Otherwise it goes on.
    void update(bool jump);
    void cue(bool jump);
    [[nodiscard]] float gainOf(const Playable& playable) const;
    /// Silences the player and keeps its place, for a card that has closed.
    void hush();
    void fail(const QString& why);
    void poll();

    std::vector<Playable> tracks_;
    std::string chosenId_;
    Playheads playheads_;
    std::map<std::string, Interval> regions_;
    bool playing_ = false;
    bool looping_ = false;
    double volume_ = 1;
    SharedSound audition_;
    Interval auditionSeconds_;
    /// The link whose position the player has, if any.
    std::optional<std::string> soundingLink_;

    SoundCard& card_;
    Player& player_;
    QTimer timer_;
};

} // namespace tessera::ui
