#pragma once

#include "ui/FileDialogs.h"
#include "ui/export/FigureDialog.h"

class QMenu;

namespace tessera::ui {

class MessageBar;
class PanelView;
class Engine;

/// The commands that write what is on show to a file.
class ExportActions : public QObject {
public:
    ExportActions(Engine& engine, PanelView& plots, FileDialogs& dialogs, MessageBar& messages, Index threads);

    void addTo(QMenu& fileMenu, QMenu& editMenu);
    [[nodiscard]] Exporter& exporter() { return exporter_; }

    void exportStems(const Response& response);
    /// Asks where to keep one part as a file, and calls `then` once it is there.
    void exportPart(const Response& response, Index part, std::function<void(const std::filesystem::path&)> then);

private:
    void exportSound(const Response& response);
    void exportMatrices(const Response& response);
    [[nodiscard]] std::unique_ptr<FigureDialog> figureDialog(const Response& response);
    /// Says so when `path` is one of the project's own sounds.
    bool isInput(const Response& response, const std::filesystem::path& path);

    Engine& engine_;
    PanelView& plots_;
    FileDialogs& dialogs_;
    MessageBar& messages_;
    Exporter exporter_;
};

} // namespace tessera::ui
