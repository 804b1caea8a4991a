#include "ui/work/Preferences.h"

#include <QFileInfo>
#include <QSettings>

namespace tessera::ui {
namespace {

QStringList colourMapNames() {
    return {"ember", "ocean", "grey"};
}

/// QVariant would take any word for true, and any word for the number 0.
bool readSwitch(const QVariant& stored) {
    return stored.toString().toLower() == "true" || stored.toString() == "1";
}

int readPercent(const QVariant& stored, int otherwise) {
    bool isNumber = false;
    const double percent = stored.toDouble(&isNumber);
    return isNumber && percent >= 0 && percent <= 100 ? qRound(percent) : otherwise;
}

} // namespace

Preferences Preferences::load() {
    const QSettings stored;
    return {.dark = stored.value("theme") != "light",
            .largeType = readSwitch(stored.value("large-type")),
            .colourMap = static_cast<ColourMap>(
                std::max<qsizetype>(colourMapNames().indexOf(stored.value("colour-map").toString()), 0)),
            .device = stored.value("device").toString(),
            .volumePercent = readPercent(stored.value("volume"), Preferences().volumePercent),
            .recent = stored.value("recent").toStringList(),
            .folder = stored.value("folder").toString(),
            .geometry = stored.value("geometry").toByteArray(),
            .docks = stored.value("docks").toByteArray(),
            .warnedOfFeedback = readSwitch(stored.value("warned-of-feedback")),
            .inputDevice = stored.value("input-device").toString(),
            .liveBufferMs = stored.value("live-buffer").toInt(),
            .midiBindings = stored.value("midi").toStringList()};
}

void Preferences::save() const {
    QSettings stored;
    stored.setValue("theme", dark ? "dark" : "light");
    stored.setValue("large-type", largeType);
    stored.setValue("colour-map", colourMapNames().at(static_cast<int>(colourMap)));
    stored.setValue("device", device);
    stored.setValue("volume", volumePercent);
    stored.setValue("recent", recent);
    stored.setValue("folder", folder);
    stored.setValue("geometry", geometry);
    stored.setValue("docks", docks);
    stored.setValue("warned-of-feedback", warnedOfFeedback);
    stored.setValue("input-device", inputDevice);
    stored.setValue("live-buffer", liveBufferMs);
    stored.setValue("midi", midiBindings);
}

void Preferences::addRecent(const QString& path) {
    constexpr int mostRecent = 12;
    const QString whole = QFileInfo(path).absoluteFilePath();
    recent.removeAll(whole);
    recent.prepend(whole);
    recent = recent.mid(0, mostRecent);
}

} // namespace tessera::ui
