#include "ui/live/LivePanel.h"

#include "core/audio/LiveChain.h"
#include "core/audio/LiveRecording.h"
#include "core/base/Text.h"
#include "core/base/Units.h"
#include "ui/Strings.h"
#include "ui/controls/ParameterControl.h"
#include "ui/controls/Widgets.h"
#include "ui/live/LiveActions.h"
#include "ui/work/Engine.h"
#include "ui/work/LiveSession.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

constexpr int meterFloorDb = -60;

/// Looks for devices whenever it is opened, since one may have been plugged in.
class DeviceBox : public QComboBox {
public:
    explicit DeviceBox(SoundCard& card) : card_(card) {}

    void showPopup() override {
        card_.findDevices();
        QComboBox::showPopup();
    }

    /// An open list keeps its size, so it is opened anew.
    void fitPopup() {
        if (view()->isVisible()) {
            QComboBox::showPopup();
        }
    }

private:
    SoundCard& card_;
};

} // namespace

LivePanel::LivePanel(Engine& engine, LiveActions& actions)
    : engine_(engine), actions_(actions), start_(pushButton("Go live", this, [this] { actions_.toggle(); })),
      record_(pushButton("Record…", this, [this] { actions_.toggleRecording(); })),
      inputs_(named(new DeviceBox(engine.card()), "Input device")),
      buffer_(new ParameterControl(bufferParameter_,
                                   [this](const Value& value) { actions_.setBufferMs(std::get<double>(value)); })),
      status_(named(faintLabel(), "Live status")) {
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    inputs_->setFocusPolicy(Qt::TabFocus);
    inputs_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(10, 6, 8, 2);
    grid->setHorizontalSpacing(12);
    grid->setVerticalSpacing(3);
    grid->addWidget(start_, 0, 0);
    grid->addWidget(record_, 0, 1);
    grid->addWidget(inputs_, 1, 0, 1, 2);
    for (const Parameter& parameter : parameters_) {
        controls_.push_back(new ParameterControl(parameter, [this, &parameter](const Value& value) {
            engine_.live().adjust(engine_.live().settings().overriddenBy({{{parameter.key, value}}}));
        }));
        grid->addWidget(controls_.back(), 0, grid->columnCount(), 2, 1);
        grid->setColumnStretch(grid->columnCount() - 1, 1);
    }
    const int last = grid->columnCount();
    grid->addLayout(makeMeters(), 0, last);
    grid->addWidget(buffer_, 1, last);
    grid->setColumnStretch(last, 1);
    grid->addWidget(status_, 2, 0, 1, -1);

    connect(inputs_, &QComboBox::activated, this, [this] { actions_.setInput(inputs_->currentData().toString()); });
    connect(&engine.card(), &SoundCard::devicesFound, this, &LivePanel::listInputs);
    connect(&engine.live(), &LiveSession::changed, this, &LivePanel::refresh);
    listInputs({});
    refresh();
}

QLayout* LivePanel::makeMeters() {
    auto* row = new QHBoxLayout;
    row->setSpacing(6);
    for (Index side = 0; side < meters_.size(); ++side) {
        QProgressBar* meter = meters_.at(side) = named(new QProgressBar, side == 0 ? "Input level" : "Output level");
        meter->setRange(meterFloorDb, 0);
        meter->setTextVisible(false);
        meter->setFixedHeight(10);
        meter->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        meter->setMinimumWidth(36);
        row->addWidget(faintLabel(side == 0 ? "In" : "Out"));
        row->addWidget(meter, 1);
    }
    return row;
}

void LivePanel::showEvent(QShowEvent* /*event*/) {
    engine_.card().findDevices();
}

void LivePanel::listInputs(const std::vector<DeviceInfo>& devices) {
    QStringList names{""};
    for (const DeviceInfo& device : devices) {
        if (device.inputChannels > 0) {
            names << toQt(device.name);
        }
    }
    // The chosen one stays while it is unplugged, so that Go live can say what is missing.
    names << actions_.input();
    names.removeDuplicates();
    QStringList listed;
    for (int row = 0; row < inputs_->count(); ++row) {
        listed << inputs_->itemData(row).toString();
    }
    if (names == listed) {
        return;
    }
    inputs_->clear();
    for (const QString& name : names) {
        inputs_->addItem(name.isEmpty() ? "Default input" : name, name);
    }
    inputs_->setCurrentIndex(inputs_->findData(actions_.input()));
    static_cast<DeviceBox*>(inputs_)->fitPopup();
}

void LivePanel::refresh() {
    const LiveSession& live = engine_.live();
    const LiveRecording* recording = live.recording();
    setVisible(live.canStart());
    start_->setText(live.isOn() ? "Stop" : "Go live");
    record_->setText(recording == nullptr ? "Record…"
                                          : QString("End at %1 s").arg(static_cast<int>(recording->seconds())));
    record_->setEnabled(live.chain() != nullptr);
    // These two reopen the card, which would end the recording.
    inputs_->setEnabled(recording == nullptr);
    buffer_->setEnabled(recording == nullptr);
    for (ParameterControl* control : controls_) {
        control->display(live.settings(), live.settings());
    }
    const Settings buffer{{{bufferParameter_.key, actions_.bufferMs()}}};
    buffer_->display(buffer, buffer);
    showMeters();
    if (live.chain() != nullptr) {
        status_->setText(toQt(describeTiming(*live.chain())) + "." + soundsInUse());
    } else {
        status_->setText(live.isOn() ? "Starting." : "Sing or beatbox, and the source answers.");
    }
}

void LivePanel::showMeters() {
    LiveChain* chain = engine_.live().chain();
    const auto peaks = chain == nullptr ? std::pair(0.0F, 0.0F) : chain->takePeaks();
    for (const auto& [meter, peak] : {std::pair(meters_[0], peaks.first), std::pair(meters_[1], peaks.second)}) {
        // A meter falls slowly enough to be read.
        const int fallenDb = chain == nullptr ? meterFloorDb : meter->value() - 3;
        meter->setValue(std::clamp(std::max(qRound(ratioToDecibels(peak + 1e-6)), fallenDb), meterFloorDb, 0));
    }
}

/// In a long list the lit rows are mostly out of sight, so the loudest are named here.
QString LivePanel::soundsInUse() const {
    constexpr qsizetype mostNames = 3;
    std::multimap<double, SoundPlace, std::greater<>> loudest;
    for (const auto& [place, share] : engine_.live().shares()) {
        loudest.emplace(share, place);
    }
    const auto& inputs = engine_.document().recipe().inputs;
    QStringList names;
    for (const auto& [share, place] : loudest) {
        const auto role = inputs.find(place.role);
        if (names.size() < mostNames && role != inputs.end() && place.input < role->second.size()) {
            names << toQt(onOneLine(place.member.empty() ? role->second[place.input].name() : place.member));
        }
    }
    return names.empty() ? "" : "  Playing " + names.join(", ");
}

} // namespace tessera::ui
