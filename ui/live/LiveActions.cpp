#include "ui/live/LiveActions.h"

#include "core/base/Text.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/MessageBar.h"
#include "ui/work/Engine.h"
#include "ui/work/LiveSession.h"

#include <QtWidgets>

namespace tessera::ui {

LiveActions::LiveActions(Engine& engine, InputActions& inputs, FileDialogs& dialogs, Preferences& preferences,
                         MessageBar& messages, QObject* parent)
    : QObject(parent), engine_(engine), live_(engine.live()), inputs_(inputs), dialogs_(dialogs),
      preferences_(preferences), messages_(messages) {
    const auto say = [this](const QString& text) { messages_.say(MessageBar::Topic::Live, text); };
    connect(&live_, &LiveSession::failed, this, say);
    connect(&live_, &LiveSession::warned, this, say);
    connect(&live_, &LiveSession::recorded, this, &LiveActions::offerAsTarget);
    connect(&engine, &Engine::runPrepared, this, [this] {
        if (std::exchange(startsWithNextRun_, false)) {
            start();
        }
    });
}

void LiveActions::addTo(QMenu& menu) {
    menu.addSeparator();
    QAction* going = addCommand(menu, {"Go Live", Qt::CTRL | Qt::Key_G}, [this] { toggle(); });
    QAction* recording = addCommand(menu, {"Record Live…"}, [this] { toggleRecording(); });
    const auto refresh = [this, going, recording] {
        going->setText(live_.isOn() ? "Stop Live" : "Go Live");
        going->setEnabled(live_.isOn() || !engine_.method().livePresets.empty());
        recording->setText(live_.recording() == nullptr ? "Record Live…" : "End Recording");
        recording->setEnabled(live_.chain() != nullptr);
    };
    connect(&live_, &LiveSession::changed, this, refresh);
    connect(&engine_.document(), &Document::changed, this, refresh);
    refresh();
}

void LiveActions::toggle() {
    if (live_.isOn()) {
        live_.stop();
        return;
    }
    if (engine_.method().livePresets.empty() || !mayRiskFeedback()) {
        return;
    }
    engine_.playback().setPlaying(false);
    messages_.withdraw(MessageBar::Topic::Live);
    // The pictures and the controls of live input are in Explore.
    engine_.document().changeView([](ViewState& view) { view.arranging = false; });
    engine_.document().compare({});
    if (!live_.canStart()) {
        takeLivePreset();
    }
    if (live_.canStart()) {
        start();
    } else {
        engine_.complete();
        startsWithNextRun_ = true;
    }
}

bool LiveActions::mayRiskFeedback() {
    const QString warning = "A microphone that can hear the speakers will howl, and that can be very loud. Put on "
                            "headphones, or turn the speakers down.";
    preferences_.warnedOfFeedback =
        preferences_.warnedOfFeedback || QMessageBox::warning(dialogs_.window(), "Feedback", warning,
                                                              QMessageBox::Ok | QMessageBox::Cancel) == QMessageBox::Ok;
    return preferences_.warnedOfFeedback;
}

void LiveActions::takeLivePreset() {
    const Method& method = engine_.method();
    const Recipe& now = engine_.document().recipe();
    const bool suits = std::ranges::count(method.livePresets, now.preset) > 0;
    if (suits && engine_.isBusy()) {
        // Its run is on the way.
        return;
    }
    Recipe recipe = now;
    recipe.preset = suits ? now.preset : method.livePresets.front();
    recipe.settings = method.recipe(recipe.preset).settings;
    const bool leavesGrains = now.piece.kept != nullptr;
    const QString label = toQt(std::ranges::find(method.presets, recipe.preset, &Preset::key)->label);
    engine_.document().editOnce(recipe, "going live");
    messages_.say("Live input plays the preset " + label + ". Undo brings back your settings" +
                  (leavesGrains ? " and your grains." : "."));
}

void LiveActions::start() {
    live_.start({input().toStdString(), bufferMs() / 1000});
}

void LiveActions::setInput(const QString& name) {
    preferences_.inputDevice = name;
    if (live_.isOn()) {
        start();
    }
}

double LiveActions::bufferMs() const {
    const Parameter buffer = bufferParameter();
    const double stored = preferences_.liveBufferMs;
    return stored >= buffer.range.low && stored <= buffer.range.high ? stored : std::get<double>(buffer.defaultValue);
}

void LiveActions::setBufferMs(double milliseconds) {
    preferences_.liveBufferMs = qRound(milliseconds);
    if (live_.isOn()) {
        start();
    }
}

void LiveActions::toggleRecording() {
    if (live_.recording() != nullptr) {
        live_.stopRecording();
        return;
    }
    const QString name = QDateTime::currentDateTime().toString("'live' yyyy-MM-dd HH.mm.ss");
    const auto choice = dialogs_.askToSave("Record To", name, {{"24-bit WAV", ".wav"}, {"24-bit FLAC", ".flac"}});
    if (choice) {
        messages_.withdraw(MessageBar::Topic::Live);
        live_.startRecording(choice->path);
    }
}

void LiveActions::offerAsTarget(const std::filesystem::path& path, const std::filesystem::path& inputPath) {
    if (inputPath.empty()) {
        return;
    }
    const std::string text = join("Recorded ", inQuotes(path.filename().string()), ", and the input as ",
                                  inQuotes(inputPath.filename().string()), ".");
    messages_.say(MessageBar::Topic::Live, toQt(text), "Use the input as target", [this, inputPath] {
        live_.stop();
        inputs_.give(engine_.method().inputs.front(), {inputPath});
    });
}

} // namespace tessera::ui
