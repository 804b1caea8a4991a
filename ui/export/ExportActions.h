#pragma once

#include "ui/FileDialogs.h"
#include "ui/export/FigureDialog.h"

class QAction;
class QMenu;

namespace tessera::ui {

class MessageBar;
class PanelView;
class Engine;

/// The commands that write the document's result to a file. Each waits for that result, and takes a run to its end.
class ExportActions : public QObject {
public:
    ExportActions(Engine& engine, PanelView& plots, FileDialogs& dialogs, MessageBar& messages, Index threads);

    void addTo(QMenu& fileMenu, QMenu& editMenu);
    [[nodiscard]] Exporter& exporter() { return exporter_; }

    void exportStems();
    /// Asks where to keep one part as a file, and calls `then` once it is there.
    void exportPart(const PartId& part, std::function<void(const std::filesystem::path&)> then);

private:
    /// A result is committed before its curves are complete, and only a figure needs those.
    enum class Curves { Any, Complete };

    /// Every export starts here. Returns the recipe that it asks for.
    Recipe begin();
    /// Waits behind a modal dialog, so that the document stays as it is. Null when the user gives up, or when the
    /// engine has failed or left that recipe since the export began.
    SharedResponse awaitResponse(const Recipe& asked, Curves curves = Curves::Any);
    /// The same for a file that is about to be written. Also null when that is one of the project's own sounds.
    SharedResponse awaitResponseFor(const std::filesystem::path& path, const Recipe& asked);
    void exportSound();
    void exportGrains();
    void exportMatrices();
    void withFigure(const std::function<void(FigureDialog&)>& use);
    void enableCommands();
    /// Says so when it has none.
    bool hasParts(const Response& response);
    /// Says so when `path` is one of the project's own sounds.
    bool isInput(const Response& response, const std::filesystem::path& path);

    Engine& engine_;
    PanelView& plots_;
    FileDialogs& dialogs_;
    MessageBar& messages_;
    Exporter exporter_;
    /// Each command, and whether there is anything for it to write.
    std::vector<std::pair<QAction*, std::function<bool()>>> commands_;
    /// Why the engine has failed since the latest export began.
    QString failure_;
};

} // namespace tessera::ui
