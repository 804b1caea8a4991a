#pragma once

#include "ui/Docks.h"
#include "ui/EngineMessages.h"
#include "ui/ProjectActions.h"
#include "ui/export/ExportActions.h"
#include "ui/lessons/LessonActions.h"
#include "ui/plot/PlotStyle.h"

#include <QMainWindow>

namespace tessera::ui {

class ArrangeWorkspace;
class Stage;

/// Puts the parts together. Each of them follows the engine by itself.
class MainWindow : public QMainWindow {
public:
    /// With 0 `threads` it uses one for each core.
    explicit MainWindow(const Catalogue& catalogue, Index threads = 0);
    ~MainWindow() override;

    /// `path` is empty for a project that has no file. Work that a crash left behind is opened instead of the plain
    /// demo.
    void open(const Project& project, const std::filesystem::path& path);

    /// Knows projects and lessons by their suffix, and takes anything else for a sound.
    void openPaths(const InputActions::Paths& paths) { projects_.openPaths(paths); }

    [[nodiscard]] Engine& engine() { return engine_; }

    [[nodiscard]] Exporter& exporter() { return exports_.exporter(); }
    [[nodiscard]] bool isExporting() { return exports_.exporter().isBusy(); }

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    struct Menus {
        QMenu* file;
        QMenu* edit;
        QMenu* view;
        QMenu* arrange;
        QMenu* run;
        QMenu* play;
        QMenu* lessons;
        QMenu* help;
    };

    Menus addMenus();
    void layOut();
    void addWorkspaceSwitch();
    /// Follows the document, which says which of the two is open.
    void showWorkspace();
    void showTitle();
    void addAppearanceCommands();
    void takeFirstSize();
    /// A page needs the room more, until the user goes live.
    QWidget* hiddenDuringLessons(QWidget* livePanel);
    void addDocks();
    void addPresenting();
    /// Says why not, for a file that the project or the open lesson reads.
    bool mayWrite(const std::filesystem::path& path);
    void connectMessages();
    void applyAppearance();
    /// Presenting fills the screen, in large type and without the menus.
    void present(bool presenting);
    /// Takes one step back to the usual window: from an enlarged panel, or else from presenting.
    void escape();

    Preferences preferences_ = Preferences::load();
    /// Applied before any widget is made, since those take their font at birth.
    PlotStyle style_;
    Engine engine_;
    FileDialogs dialogs_;
    InputActions inputs_;
    Menus menus_;
    Stage* stage_;
    MessageBar* messages_;
    EngineMessages engineMessages_;
    ProjectActions projects_;
    ExportActions exports_;
    Docks docks_;
    QWidget* welcome_ = nullptr;
    QWidget* steps_ = nullptr;
    QAction* presenting_ = nullptr;
    /// The two workspaces take turns above the transport.
    QWidget* explore_ = nullptr;
    ArrangeWorkspace* arrange_ = nullptr;
    LessonDock* lesson_;
    LessonActions lessons_;
    bool closingAfterExport_ = false;
    /// What to remember of the window if it is closed while presenting.
    QByteArray geometryBeforePresenting_;
    QByteArray docksBeforePresenting_;
};

} // namespace tessera::ui
