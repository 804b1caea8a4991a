#pragma once

#include "core/audio/AudioEngine.h"
#include "core/run/Worker.h"
#include "ui/work/CallQueue.h"

#include <QTimer>

namespace tessera::ui {

/// The window's audio engine, which playback and live input share. Devices are opened, closed and listed on a thread
/// of its own, because that can take long.
class SoundCard : public QObject {
    Q_OBJECT

public:
    SoundCard();

    [[nodiscard]] Player& player() { return audio_.player(); }
    [[nodiscard]] const AudioEngine::Route& route() const { return route_; }
    /// Null unless the card is open.
    [[nodiscard]] const AudioEngine* audio() const { return phase_ == Phase::Open ? &audio_ : nullptr; }

    /// Does nothing while it is open or opening. Answers with `opened` or `failed`.
    void open();
    /// An empty name is the default device. An open card changes over.
    void setOutput(std::string name);
    /// Opens the card with an input and a new live chain, unless it is listening in this way already.
    void startLive(const AudioEngine::Listening& listening);
    /// Closes the card, so that the microphone is let go.
    void stopLive();
    /// Answers with devicesFound. What is playing goes on.
    void findDevices();

signals:
    void opened();
    /// It is being closed for another route. Whoever still needs it calls `open`.
    void interrupted();
    /// It could not be opened, or a device has gone away. It is closed, and has dropped its live chain.
    void failed(const QString& why);
    void devicesFound(const std::vector<tessera::DeviceInfo>& devices);

private:
    enum class Phase { Closed, Opening, Open };

    void reopen();
    void close();
    void fail(const std::string& why);

    AudioEngine::Route route_;
    Phase phase_ = Phase::Closed;
    /// Answers about an earlier route are dropped.
    Index routeNumber_ = 0;
    QTimer watch_;
    AudioEngine audio_;
    CallQueue calls_;
    Worker worker_{1};
};

} // namespace tessera::ui
