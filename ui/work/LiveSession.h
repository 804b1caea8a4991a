#pragma once

#include "core/audio/LiveStream.h"
#include "core/run/Run.h"
#include "core/run/Worker.h"
#include "ui/work/CallQueue.h"

#include <QTimer>

namespace tessera::ui {

/// The window's live stream. Devices are opened and closed, and pictures made, on a thread of its own.
class LiveSession : public QObject {
    Q_OBJECT

public:
    explicit LiveSession(Index threads);

    /// When it is on already it changes over, and a recording goes on.
    void start(SharedRun run, const std::string& input, const std::string& output);
    void stop();
    [[nodiscard]] bool isOn() const { return run_ != nullptr; }
    [[nodiscard]] const SharedRun& run() const { return run_; }
    /// Null while it is off or starting.
    [[nodiscard]] LiveStream* stream() const { return stream_.get(); }
    /// Empty until the first picture.
    [[nodiscard]] const View& view() const { return view_; }

    [[nodiscard]] const Settings& settings() const { return settings_; }
    void adjust(Settings settings);

    void startRecording();
    /// Hands over what there is by `recorded`. Stopping, for whatever reason, does so too.
    void stopRecording();
    [[nodiscard]] const LiveRecording* recording() const { return recording_.get(); }

signals:
    void changed();
    void failed(const QString& why);
    void recorded(const std::shared_ptr<const tessera::LiveRecording>& recording);

private:
    void close();
    void poll();
    void fail(const std::string& why);

    Index threads_;
    SharedRun run_;
    Settings settings_ = defaultSettings(liveParameters());
    View view_;
    std::shared_ptr<LiveRecording> recording_;
    /// Answers about an earlier stream are dropped.
    Index streamNumber_ = 0;
    bool awaitingView_ = false;
    QTimer timer_;
    std::shared_ptr<LiveStream> stream_;
    CallQueue calls_;
    Worker worker_{1};
};

} // namespace tessera::ui
