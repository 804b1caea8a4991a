#pragma once

#include <QWidget>

class QHBoxLayout;
class QLabel;
class QMenu;

namespace tessera::ui {

class Playback;
class SoundCard;
class Engine;

/// Play, the choice of track, the loop, the time and the volume. It adds its commands to `menu`.
class Transport : public QWidget {
public:
    /// `showParts` opens the dock in which parts are muted.
    Transport(Engine& engine, QMenu& menu, QAction& showParts);

private:
    void addDeviceMenu(QMenu& parent, SoundCard& card);
    void showTracks();
    void showTime();

    Playback& playback_;
    QHBoxLayout* trackRow_;
    QList<QAction*> trackCommands_;
    QStringList trackNames_;
    QLabel* time_;
};

} // namespace tessera::ui
