#pragma once

#include "core/audio/AudioEngine.h"
#include "ui/InputActions.h"

class QMenu;

namespace tessera::ui {

class LiveSession;
class MessageBar;

/// What the user can do with live input, and what the window says about it.
class LiveActions : public QObject {
public:
    LiveActions(Engine& engine, InputActions& inputs, FileDialogs& dialogs, Preferences& preferences,
                MessageBar& messages, QObject* parent);

    void addTo(QMenu& menu);

    /// Settings that cannot run live first give way to the method's preset that can.
    void toggle();
    void toggleRecording();

    /// These two are remembered. An empty name is the default device.
    [[nodiscard]] const QString& input() const { return preferences_.inputDevice; }
    void setInput(const QString& name);
    [[nodiscard]] double bufferMs() const;
    void setBufferMs(double milliseconds);

private:
    [[nodiscard]] bool mayRiskFeedback();
    void takeLivePreset();
    void start();
    void offerAsTarget(const std::filesystem::path& path, const std::filesystem::path& inputPath);

    Engine& engine_;
    LiveSession& live_;
    InputActions& inputs_;
    FileDialogs& dialogs_;
    Preferences& preferences_;
    MessageBar& messages_;
    bool startsWithNextRun_ = false;
};

} // namespace tessera::ui
