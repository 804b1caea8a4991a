#pragma once

#include "core/recipe/Parameter.h"
#include "ui/FileDialogs.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QProgressBar;
class QPushButton;

namespace tessera {
class LiveRecording;
}

namespace tessera::ui {

class Exporter;
class MessageBar;
class ParameterControl;
class Engine;

/// Under the plots of a method that runs live: start and record, the input and its gain, the mix, the meters,
/// the latency and the drop-outs.
class LivePanel : public QWidget {
public:
    LivePanel(Engine& engine, Exporter& exporter, FileDialogs& dialogs, Preferences& preferences, MessageBar& messages);

private:
    void toggle();
    void start();
    void toggleRecording();
    void keep(const std::shared_ptr<const LiveRecording>& recording, const std::filesystem::path& path);
    std::optional<std::filesystem::path> askForPath();
    void followResponse();
    void refresh();

    Engine& engine_;
    Exporter& exporter_;
    FileDialogs& dialogs_;
    Preferences& preferences_;
    MessageBar& messages_;
    std::vector<Parameter> parameters_;
    std::filesystem::path recordingPath_;

    QPushButton* start_;
    QPushButton* record_;
    QComboBox* inputs_;
    std::vector<ParameterControl*> controls_;
    std::array<QProgressBar*, 2> meters_{};
    QLabel* status_;
};

} // namespace tessera::ui
