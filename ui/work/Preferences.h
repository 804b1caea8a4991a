#pragma once

#include "ui/plot/PlotStyle.h"

#include <QStringList>

namespace tessera::ui {

/// What is remembered from one start to the next. The keys are a released format: see docs/projects.md.
struct Preferences {
    bool dark = true;
    bool largeType = false;
    ColourMap colourMap = ColourMap::Ember;
    QString device;
    int volumePercent = 100;
    /// Projects and sounds, the latest first.
    QStringList recent;
    /// Where the file dialogs open.
    QString folder;
    QByteArray geometry;
    QByteArray docks;
    bool warnedOfFeedback = false;
    QString inputDevice;
    /// The buffer of live input. 0 until the user has chosen one.
    int liveBufferMs = 0;
    /// One line for each knob, fader or pad of a MIDI controller that has been learned.
    QStringList midiBindings;

    static Preferences load();
    void save() const;

    void addRecent(const QString& path);
};

} // namespace tessera::ui
