#pragma once

#include "core/audio/Device.h"
#include "core/audio/LiveParameters.h"

#include <QWidget>
#include <array>

class QComboBox;
class QLabel;
class QLayout;
class QProgressBar;
class QPushButton;

namespace tessera::ui {

class Engine;
class LiveActions;
class ParameterControl;

/// Under the plots of a run that can go live: start and record, the input with its gain and its buffer, the mix, the
/// meters, the delay and the drop-outs.
class LivePanel : public QWidget {
public:
    LivePanel(Engine& engine, LiveActions& actions);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeMeters();
    void listInputs(const std::vector<DeviceInfo>& devices);
    void refresh();
    void showMeters();
    [[nodiscard]] QString soundsInUse() const;

    Engine& engine_;
    LiveActions& actions_;
    std::vector<Parameter> parameters_ = liveParameters();
    Parameter bufferParameter_ = bufferParameter();

    QPushButton* start_;
    QPushButton* record_;
    QComboBox* inputs_;
    std::vector<ParameterControl*> controls_;
    ParameterControl* buffer_;
    std::array<QProgressBar*, 2> meters_{};
    QLabel* status_;
};

} // namespace tessera::ui
