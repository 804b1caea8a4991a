#include "ui/Application.h"

#include "core/platform/File.h"
#include "core/platform/Process.h"
#include "ui/Strings.h"

#include <QCoreApplication>
#include <QDir>
#include <QFontDatabase>
#include <QSettings>

namespace tessera::ui {

void prepareApplication() {
    // Other systems give Qt a file and the fonts by themselves.
    if (!platform::isWindows) {
        return;
    }
    // A file, unlike the registry, has the same format everywhere and can be copied to another computer.
    QSettings::setDefaultFormat(QSettings::IniFormat);
    if (const std::filesystem::path folder = platform::userSettingsFolder(); !folder.empty()) {
        QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, toQt(folder.string()));
    }
    for (const QFileInfo& font : QDir(QCoreApplication::applicationDirPath() + "/fonts").entryInfoList(QDir::Files)) {
        QFontDatabase::addApplicationFont(font.filePath());
    }
}

} // namespace tessera::ui
