#pragma once

#include "core/audio/LiveRecording.h"
#include "core/run/Run.h"
#include "ui/work/SoundCard.h"

namespace tessera::ui {

/// The window's live input: its chain on the sound card, its picture and its recording. Processors and pictures are
/// made on a thread of its own.
class LiveSession : public QObject {
    Q_OBJECT

public:
    explicit LiveSession(SoundCard& card);

    /// When it is on already, the new run fades in and a recording goes on. The card stays open unless the input or
    /// the rate is another.
    void start(SharedRun run, const std::string& input);
    void stop();
    [[nodiscard]] bool isOn() const { return run_ != nullptr; }
    [[nodiscard]] const SharedRun& run() const { return run_; }
    /// Null while it is off or the card is opening.
    [[nodiscard]] LiveChain* chain() const { return card_.audio() != nullptr ? card_.route().live.get() : nullptr; }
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
    void install(std::shared_ptr<LiveProcessor> processor, const std::string& input);
    /// Carries a call from the worker, and drops it if the run has been stopped or replaced since `number`.
    void reply(Index number, std::function<void()> call);
    void poll();
    void fetchView();
    void fail(const QString& why);

    SoundCard& card_;
    SharedRun run_;
    Index runNumber_ = 0;
    std::shared_ptr<LiveChain> chain_;
    Settings settings_ = defaultSettings(liveParameters());
    View view_;
    bool awaitingView_ = false;
    std::shared_ptr<LiveRecording> recording_;
    QTimer timer_;
    CallQueue calls_;
    Worker worker_{1};
};

} // namespace tessera::ui
