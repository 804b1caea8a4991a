#include "ui/controls/Transport.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"
#include "ui/work/SoundCard.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

QString clockTime(double seconds) {
    const auto tenths = std::llround(10 * seconds);
    return QString("%1:%2.%3").arg(tenths / 600).arg(tenths / 10 % 60, 2, 10, QChar('0')).arg(tenths % 10);
}

void skip(Playback& playback, double seconds) {
    if (const Playable* chosen = playback.chosen(); chosen != nullptr && chosen->sound) {
        playback.seek(chosen->track.link, std::min(playback.secondsOf(chosen->track.link) + seconds, chosen->seconds));
    }
}

} // namespace

Transport::Transport(Engine& engine, QMenu& menu, QAction& showParts)
    : playback_(engine.playback()), trackRow_(new QHBoxLayout), time_(named(plainLabel(), "Time")) {
    QAction* play =
        addCommand(menu, {"Play", Qt::Key_Space, "play"}, [this] { playback_.setPlaying(!playback_.isPlaying()); });
    addCommand(menu, {"Back Two Seconds", Qt::Key_Comma}, [this] { skip(playback_, -2); });
    addCommand(menu, {"On Two Seconds", Qt::Key_Period}, [this] { skip(playback_, 2); });
    menu.addSeparator();
    for (const int number : {1, 2, 3}) {
        trackCommands_ << addCommand(menu, {QString("Hear Track %1").arg(number), QString::number(number)},
                                     [this, number] { playback_.choose(static_cast<Index>(number - 1)); });
    }
    menu.addSeparator();
    QAction* loop = addSwitch(menu, {"Loop", Qt::Key_L, "loop"}, false, [this, &engine](bool on) {
        // The selection goes with the loop, or it would stay on the plots with no meaning.
        if (!on) {
            engine.document().changeView([](ViewState& view) { view.loop.reset(); });
            for (const auto& [link, region] : std::map(playback_.regions())) {
                playback_.setRegion(link, std::nullopt);
            }
        }
        playback_.setLooping(on);
    });
    loop->setToolTip("Loop (L). Shift+drag in a plot selects a part.");
    addDeviceMenu(menu, engine.card());

    auto* volume = named(new QSlider(Qt::Horizontal), "Volume");
    volume->setRange(0, 100);
    volume->setFixedWidth(100);
    volume->setFocusPolicy(Qt::TabFocus);
    volume->setToolTip("Volume");
    connect(volume, &QSlider::valueChanged, this, [this](int percent) { playback_.setVolume(percent / 100.0); });

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(6, 2, 8, 2);
    trackRow_->setSpacing(3);
    QToolButton* playButton = buttonFor(play);
    playButton->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    playButton->setMinimumWidth(77);
    row->addWidget(playButton);
    row->addLayout(trackRow_);
    row->addWidget(buttonFor(loop));
    row->addWidget(time_);
    row->addStretch();
    QToolButton* parts = segmentButton("Solo and mute", this, [&showParts] { showParts.trigger(); });
    connect(&showParts, &QAction::toggled, parts, &QToolButton::setChecked);
    row->addWidget(parts);
    row->addWidget(iconButton("volume", "Choose the output device", this,
                              [&menu] { menu.findChild<QMenu*>()->popup(QCursor::pos()); }));
    row->addWidget(volume);

    const auto refresh = [this, play, loop, volume] {
        play->setText(playback_.isPlaying() ? "Pause" : "Play");
        play->setIcon(icon(playback_.isPlaying() ? "pause" : "play"));
        loop->setChecked(playback_.isLooping());
        const QSignalBlocker quiet(volume);
        volume->setValue(qRound(100 * playback_.volume()));
        showTracks();
        showTime();
    };
    connect(&playback_, &Playback::changed, this, refresh);
    connect(&playback_, &Playback::moved, this, &Transport::showTime);
    connect(&engine.document(), &Document::changed, this, [this, &engine, &menu] {
        const Comparison& compared = engine.document().view().compared;
        const bool audible = engine.method().runs.offers<Audible>() && !compared.sweep && !compared.check;
        setVisible(audible);
        menu.menuAction()->setEnabled(audible);
    });
    refresh();
}

void Transport::addDeviceMenu(QMenu& parent, SoundCard& card) {
    QMenu* menu = parent.addMenu("Output Device");
    menu->setObjectName("Output Device");
    const auto list = [this, menu](const std::vector<DeviceInfo>& devices) {
        menu->clear();
        const auto add = [&](const QString& text, const std::string& name) {
            addSwitch(*menu, {text}, playback_.device() == name,
                      [this, name](bool /*on*/) { playback_.setDevice(name); });
        };
        add("System Default", "");
        for (const DeviceInfo& device : devices) {
            if (device.outputChannels > 0) {
                add(toQt(device.name), device.name);
            }
        }
    };
    list({});
    connect(menu, &QMenu::aboutToShow, &card, &SoundCard::findDevices);
    connect(&card, &SoundCard::devicesFound, this, list);
}

void Transport::showTracks() {
    const std::vector<Playable>& tracks = playback_.tracks();
    QStringList names;
    for (const Playable& playable : tracks) {
        names << toQt(playable.track.label);
    }
    if (std::exchange(trackNames_, names) != names) {
        clearLayout(*trackRow_);
        for (int track = 0; track < names.size(); ++track) {
            QToolButton* button =
                segmentButton(names[track], this, [this, track] { playback_.choose(static_cast<Index>(track)); });
            button->setToolTip(
                asTooltip(QString("Hear %1, at a matched level (%2)").arg(names[track], QString::number(track + 1))));
            trackRow_->addWidget(button);
        }
    }
    for (int track = 0; track < trackCommands_.size(); ++track) {
        trackCommands_[track]->setVisible(track < names.size());
        trackCommands_[track]->setText(asButtonText("Hear " + names.value(track)));
    }
    for (int track = 0; track < names.size(); ++track) {
        qobject_cast<QToolButton*>(trackRow_->itemAt(track)->widget())
            ->setChecked(&tracks[static_cast<Index>(track)] == playback_.chosen());
    }
}

void Transport::showTime() {
    const Playable* chosen = playback_.chosen();
    const bool known = chosen != nullptr && chosen->sound;
    time_->setText(known ? clockTime(std::min(playback_.secondsOf(chosen->track.link), chosen->seconds)) + " / " +
                               clockTime(chosen->seconds)
                         : "");
}

} // namespace tessera::ui
