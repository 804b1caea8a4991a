#pragma once

#include "core/audio/LiveParameters.h"
#include "core/run/Run.h"
#include "ui/work/SoundCard.h"

namespace tessera {
class LiveRecording;
}

namespace tessera::ui {

/// The window's live input: its chain on the sound card, its picture and its recording. Processors and pictures are
/// made on threads of its own.
class LiveSession : public QObject {
    Q_OBJECT

public:
    /// `threads` make the processors, and 0 means one for each core.
    LiveSession(SoundCard& card, Index threads);
    ~LiveSession() override;

    /// What to play, with the recipe's mutes. While it is on, that fades in with no gap, and a recording goes on.
    /// It stops for a run that is null or cannot stream.
    void setRun(SharedRun run, const Recipe& recipe);
    [[nodiscard]] bool canStart() const { return run_ != nullptr; }
    /// When it is on already, another input or buffer reopens the card, which ends a recording.
    void start(const AudioEngine::Listening& listening);
    void stop();
    [[nodiscard]] bool isOn() const { return on_; }
    /// Null while it is off or the card is opening.
    [[nodiscard]] LiveChain* chain() const { return chain_.get(); }

    /// These two are empty until the first picture.
    [[nodiscard]] const View& view() const { return view_; }
    /// How much of the sound each source gives at the moment.
    [[nodiscard]] const std::map<SoundPlace, double>& shares() const { return shares_; }

    [[nodiscard]] const Settings& settings() const { return settings_; }
    void adjust(Settings settings);

    /// See LiveRecording. It answers with `recorded` or `warned`, however the recording comes to its end.
    void startRecording(const std::filesystem::path& path);
    void stopRecording();
    [[nodiscard]] const LiveRecording* recording() const { return recording_.get(); }

signals:
    void changed();
    /// It has stopped.
    void failed(const QString& why);
    /// Something is amiss that does not stop the sound.
    void warned(const QString& sentence);
    void recorded(const std::filesystem::path& path, const std::filesystem::path& inputPath);

private:
    void takeChain();
    void dropChain();
    /// Carries a call from a worker, and drops it if the chain has gone since `number`.
    void reply(Index number, std::function<void()> call);
    void makeProcessorIfDue();
    void fetchView();
    /// Lets go of something away from the window's thread, since a processor's end may wait for the disk.
    void release(std::shared_ptr<const void> held);
    void poll();
    void fail(const QString& why);

    SoundCard& card_;
    bool on_ = false;
    /// Null unless it can stream.
    SharedRun run_;
    Recipe recipe_;
    Settings settings_ = defaultSettings(liveParameters());

    std::shared_ptr<LiveChain> chain_;
    Index chainNumber_ = 0;
    /// Whether the run or the mutes have changed since the last processor was ordered.
    bool outdated_ = false;
    bool awaitingProcessor_ = false;
    bool awaitingView_ = false;
    View view_;
    std::map<SoundPlace, double> shares_;
    std::string warning_;
    std::unique_ptr<LiveRecording> recording_;

    QTimer timer_;
    CallQueue calls_;
    Worker maker_;
    Worker painter_{1};
};

} // namespace tessera::ui
