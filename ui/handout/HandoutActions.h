#pragma once

#include "ui/handout/Making.h"

#include <QObject>

class QMenu;

namespace tessera::ui {

class CallQueue;
class Engine;
class Exporter;
class FileDialogs;
class LessonDock;

/// File > Export Handout, for the open lesson or for the run on show. The exporter owns it, and so ends its jobs first.
class HandoutActions : public QObject {
public:
    HandoutActions(Engine& engine, const LessonDock& lessonDock, Exporter& exporter, FileDialogs& dialogs, QMenu& menu);

private:
    void ask();
    void write(const Lesson& lesson, const HandoutOptions& options, const std::filesystem::path& path);
    /// For the exporter's thread. It waits while the window's thread paints.
    QImage paintFromWorker(const Figure& figure, double dpi, const Context& context);

    Engine& engine_;
    const LessonDock& lessonDock_;
    Exporter& exporter_;
    FileDialogs& dialogs_;
    CallQueue* calls_;
};

} // namespace tessera::ui
