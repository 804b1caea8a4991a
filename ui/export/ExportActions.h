#pragma once

#include "ui/FileDialogs.h"
#include "ui/export/FigureDialog.h"

class QMenu;

namespace tessera::ui {

class MessageBar;
class PanelView;
class Workbench;

/// The commands that write what is on show to a file.
class ExportActions : public QObject {
public:
    ExportActions(Workbench& workbench, PanelView& plots, FileDialogs& dialogs, MessageBar& messages, Index threads);

    void addTo(QMenu& fileMenu, QMenu& editMenu);
    [[nodiscard]] Exporter& exporter() { return exporter_; }

    void exportStems(const Scene& scene);
    /// Asks where to keep one part as a file, and calls `then` once it is there.
    void exportPart(const Scene& scene, Index part, std::function<void(const std::filesystem::path&)> then);

private:
    void exportSound(const Scene& scene);
    void exportMatrices(const Scene& scene);
    [[nodiscard]] std::unique_ptr<FigureDialog> figureDialog(const Scene& scene);
    /// Says so when `path` is one of the project's own sounds.
    bool isInput(const Scene& scene, const std::filesystem::path& path);

    Workbench& workbench_;
    PanelView& plots_;
    FileDialogs& dialogs_;
    MessageBar& messages_;
    Exporter exporter_;
};

} // namespace tessera::ui
