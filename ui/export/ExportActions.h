#pragma once

#include "ui/export/FigureExports.h"
#include "ui/export/ResultExports.h"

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

    /// Waits behind a modal dialog, so that the document stays as it is. Null when the user gives up, or when the
    /// engine has failed or left the recipe in the meantime.
    SharedResponse awaitResponse(Curves curves);
    /// Waits for the result and has `use` export it. An Error becomes a message.
    void withResult(const std::function<void(ResultExports&)>& use);
    void withFigure(const std::function<void(FigureExports&)>& use);
    void enableCommands();
    /// Of the final response's result.
    [[nodiscard]] SoundShape shape() const;

    Engine& engine_;
    PanelView& plots_;
    FileDialogs& dialogs_;
    MessageBar& messages_;
    Exporter exporter_;
    ExportChoices choices_;
    /// Each command, and whether there is anything for it to write.
    std::vector<std::pair<QAction*, std::function<bool()>>> commands_;
    /// Why the engine has failed since the latest export began.
    QString failure_;
};

} // namespace tessera::ui
