#include "ui/controls/LivePanel.h"

#include "core/base/Sound.h"
#include "core/io/SoundOutput.h"
#include "ui/Strings.h"
#include "ui/controls/MessageBar.h"
#include "ui/controls/ParameterControl.h"
#include "ui/controls/Widgets.h"
#include "ui/export/Exporter.h"
#include "ui/work/Engine.h"
#include "ui/work/LiveSession.h"

#include <QtWidgets>

namespace tessera::ui {

LivePanel::LivePanel(Engine& engine, Exporter& exporter, FileDialogs& dialogs, Preferences& preferences,
                     MessageBar& messages)
    : engine_(engine), exporter_(exporter), dialogs_(dialogs), preferences_(preferences), messages_(messages),
      parameters_(liveParameters()), start_(pushButton("Go live", this, [this] { toggle(); })),
      record_(pushButton("Record…", this, [this] { toggleRecording(); })),
      inputs_(named(new QComboBox, "Input device")), status_(named(faintLabel(), "Live status")) {
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    inputs_->addItem("Default input", "");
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
        grid->setColumnStretch(grid->columnCount() - 1, 2);
    }
    auto* levels = new QFormLayout;
    levels->setVerticalSpacing(0);
    levels->setHorizontalSpacing(6);
    for (Index side = 0; side < meters_.size(); ++side) {
        QProgressBar* meter = meters_.at(side) = named(new QProgressBar, side == 0 ? "Input level" : "Output level");
        meter->setRange(-60, 0);
        meter->setTextVisible(false);
        meter->setFixedHeight(10);
        levels->addRow(faintLabel(side == 0 ? "In" : "Out"), meter);
    }
    levels->addRow(status_);
    grid->addLayout(levels, 0, grid->columnCount(), 2, 1);
    grid->setColumnStretch(grid->columnCount() - 1, 3);

    connect(inputs_, &QComboBox::activated, this, [this] {
        if (engine_.live().isOn()) {
            start();
        }
    });
    connect(&engine.card(), &SoundCard::devicesFound, this, [this](const std::vector<DeviceInfo>& devices) {
        for (const DeviceInfo& device : devices) {
            if (device.inputChannels > 0 && inputs_->findData(toQt(device.name)) < 0) {
                inputs_->addItem(toQt(device.name), toQt(device.name));
            }
        }
    });
    connect(&engine.live(), &LiveSession::changed, this, &LivePanel::refresh);
    connect(&engine.live(), &LiveSession::failed, this, [this](const QString& why) { messages_.say(why); });
    connect(&engine.live(), &LiveSession::recorded, this,
            [this](const auto& recording) { keep(recording, recordingPath_); });
    connect(&engine, &Engine::responseChanged, this, &LivePanel::followResponse);
    hide();
    refresh();
}

void LivePanel::followResponse() {
    const Response* response = engine_.response();
    const bool runsLive = response != nullptr && response->run().facet<Streaming>() != nullptr;
    if (runsLive && isHidden()) {
        engine_.card().findDevices();
    }
    setVisible(runsLive);
    if (engine_.live().isOn() && !runsLive) {
        engine_.live().stop();
    } else if (engine_.live().isOn() && engine_.live().run() != response->prepared->run) {
        start();
    }
}

void LivePanel::toggle() {
    if (engine_.live().isOn()) {
        engine_.live().stop();
        return;
    }
    const QString warning = "A microphone that can hear the speakers will howl, and that can be very loud. Put on "
                            "headphones, or turn the speakers down.";
    preferences_.warnedOfFeedback =
        preferences_.warnedOfFeedback ||
        QMessageBox::warning(this, "Feedback", warning, QMessageBox::Ok | QMessageBox::Cancel) == QMessageBox::Ok;
    if (preferences_.warnedOfFeedback && !isHidden()) {
        engine_.playback().setPlaying(false);
        start();
    }
}

void LivePanel::start() {
    engine_.live().start(engine_.response()->prepared->run, inputs_->currentData().toString().toStdString());
}

std::optional<std::filesystem::path> LivePanel::askForPath() {
    const auto choice = dialogs_.askToSave("Record To", "recording", {{"24-bit WAV", ".wav"}});
    if (choice && engine_.response() != nullptr && engine_.response()->prepared->reads(choice->path)) {
        messages_.say("That is one of this project's sounds. Record under another name.");
        return std::nullopt;
    }
    return choice ? std::optional(choice->path) : std::nullopt;
}

void LivePanel::toggleRecording() {
    if (engine_.live().recording() != nullptr) {
        engine_.live().stopRecording();
    } else if (const auto path = askForPath()) {
        recordingPath_ = *path;
        engine_.live().startRecording();
    }
}

void LivePanel::keep(const std::shared_ptr<const LiveRecording>& recording, const std::filesystem::path& path) {
    const auto offerAnotherPlace = [this, recording, path](const QString& why) {
        messages_.say(why, "Save the recording…",
                      [this, recording, path] { keep(recording, askForPath().value_or(path)); });
    };
    exporter_.write(
        path, [recording, path](Context& /*context*/) { writeSound(path, recording->sound(), Depth::Bits24); },
        offerAnotherPlace);
}

void LivePanel::refresh() {
    const LiveSession& live = engine_.live();
    start_->setText(live.isOn() ? "Stop" : "Go live");
    record_->setText(live.recording() == nullptr
                         ? "Record…"
                         : QString("End at %1 s").arg(static_cast<int>(live.recording()->seconds())));
    record_->setEnabled(live.chain() != nullptr);
    for (ParameterControl* control : controls_) {
        control->display(live.settings(), live.settings());
    }
    LiveChain* chain = live.chain();
    const AudioEngine* audio = engine_.card().audio();
    const auto peaks = chain == nullptr ? std::pair(0.0F, 0.0F) : chain->takePeaks();
    for (const auto& [meter, peak] : {std::pair(meters_[0], peaks.first), std::pair(meters_[1], peaks.second)}) {
        // A meter falls slowly enough to be read.
        meter->setValue(std::clamp(
            std::max(qRound(ratioToDecibels(peak + 1e-6)), chain == nullptr ? -60 : meter->value() - 3), -60, 0));
    }
    status_->setText(chain == nullptr ? "Sing or beatbox, and the source answers."
                                      : toQt(join("Latency ", formatDuration(audio->latencySeconds()), " · ",
                                                  formatCount(static_cast<double>(audio->dropOuts()), "drop-out"))));
}

} // namespace tessera::ui
