#pragma once

#include "core/audio/Device.h"
#include "core/audio/Player.h"
#include "core/run/Worker.h"
#include "ui/plot/StyledView.h"
#include "ui/work/CallQueue.h"
#include "ui/work/Request.h"

#include <QTimer>

namespace tessera::ui {

/// What is heard: the chosen track, at a level that matches the others. The sound card is opened at the first play,
/// and on a thread of its own.
class Playback : public QObject {
    Q_OBJECT

public:
    Playback();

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
    [[nodiscard]] const std::string& device() const { return device_; }
    void setDevice(std::string name);
    /// Pauses and closes the device, so that something else can open it.
    void release();
    /// Answers with devicesFound.
    void findDevices();

signals:
    void changed();
    void moved();
    void failed(const QString& why);
    void devicesFound(const std::vector<tessera::DeviceInfo>& devices);

private:
    void notePosition();
    /// With `jump` the sound starts at its link's playhead. Otherwise it goes on.
    void update(bool jump);
    void cue(bool jump);
    [[nodiscard]] float gainOf(const Playable& playable) const;
    void openDevice();
    void fail(const std::string& why);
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

    std::string device_;
    bool opening_ = false;
    QTimer timer_;
    Player player_;
    std::shared_ptr<AudioStream> stream_;
    CallQueue calls_;
    Worker worker_{1};
};

} // namespace tessera::ui
