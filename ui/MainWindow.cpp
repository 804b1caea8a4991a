#include "ui/MainWindow.h"

#include "core/io/OutputFile.h"
#include "ui/CacheCommands.h"
#include "ui/Help.h"
#include "ui/PaintTools.h"
#include "ui/Stage.h"
#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/arrange/ArrangeWorkspace.h"
#include "ui/arrange/PieceView.h"
#include "ui/compare/ComparisonBar.h"
#include "ui/controls/CaptionBar.h"
#include "ui/controls/Commands.h"
#include "ui/controls/KeyKeeper.h"
#include "ui/controls/Sidebar.h"
#include "ui/controls/StatusBar.h"
#include "ui/controls/StepBar.h"
#include "ui/controls/Transport.h"
#include "ui/controls/ViewBar.h"
#include "ui/controls/Widgets.h"
#include "ui/docks/InspectorDock.h"
#include "ui/docks/PartsDock.h"
#include "ui/docks/TakesDock.h"
#include "ui/export/ExportProgress.h"
#include "ui/live/LiveActions.h"
#include "ui/live/LivePanel.h"
#include "ui/live/MidiLearn.h"
#include "ui/work/LiveSession.h"

#include "ui/handout/HandoutActions.h"
#include <QtWidgets>

namespace tessera::ui {

MainWindow::MainWindow(const Catalogue& catalogue, Index threads)
    : style_(applyTheme(preferences_)), engine_(catalogue, threads), dialogs_(this, preferences_),
      inputs_(engine_, dialogs_, preferences_), menus_(addMenus()), stage_(new Stage(engine_, *menus_.view)),
      messages_(new MessageBar), engineMessages_(engine_, inputs_, *messages_),
      projects_(engine_, inputs_, dialogs_, preferences_, *messages_),
      exports_(engine_, *stage_, dialogs_, *messages_, threads), lesson_(new LessonDock(engine_, projects_)),
      lessons_(engine_, *lesson_, dialogs_, *messages_) {
    stage_->setPlotStyle(style_);
    setWindowIcon(QIcon(":/resources/tessera.svg"));
    setAcceptDrops(true);
    engine_.playback().setDevice(preferences_.device.toStdString());
    engine_.playback().setVolume(preferences_.volumePercent / 100.0);

    projects_.addTo(*menus_.file);
    menus_.file->addSeparator();
    addUndoCommands();
    exports_.addTo(*menus_.file, *menus_.edit);
    new HandoutActions(engine_, *lesson_, exports_.exporter(), dialogs_, *messages_, *menus_.file);
    addCommand(*menus_.edit, {"Paste as Matrix…", QKeySequence::Paste}, [this] { inputs_.pasteMatrix(); });
    addCacheCommands(*menus_.edit, *messages_);
    menus_.file->addSeparator();
    addCommand(*menus_.file, {"Quit", Qt::CTRL | Qt::Key_Q}, [this] { close(); });
    addAppearanceCommands();
    lessons_.addTo(*menus_.lessons);
    menus_.lessons->addSeparator();
    addSwitch(*menus_.lessons, {"Present", Qt::Key_F5}, false, [this](bool on) { present(on); });
    addHelpCommands(*menus_.help);
    layOut();
    connectMessages();

    takeFirstSize();
    restoreState(preferences_.docks);
    // It may have been saved while Arrange was open.
    sidebar_->show();
    new KeyKeeper(*stage_);
    stage_->setFocus();
}

MainWindow::~MainWindow() {
    // The widgets refer to the members, which would otherwise go first.
    qDeleteAll(findChildren<QDockWidget*>());
    delete takeCentralWidget();
}

MainWindow::Menus MainWindow::addMenus() {
    const auto add = [this](const char* title) { return menuBar()->addMenu(title); };
    return {add("&File"), add("&Edit"), add("&View"),    add("&Arrange"),
            add("&Run"),  add("&Play"), add("&Lessons"), add("&Help")};
}

void MainWindow::takeFirstSize() {
    constexpr QSize wanted(1500, 900);
    // The frame's size is not known yet, and a window as large as its screen would hang over the edge by that much.
    const QSize room = screen()->availableSize() - QSize(16, 48);
    resize(wanted.boundedTo(room));
    if (!restoreGeometry(preferences_.geometry) && size() != wanted) {
        setWindowState(Qt::WindowMaximized);
    }
}

void MainWindow::layOut() {
    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(messages_);
    explore_ = new QWidget;
    auto* exploring = new QVBoxLayout(explore_);
    exploring->setContentsMargins({});
    exploring->setSpacing(0);
    exploring->addWidget(new ViewBar(engine_, new PaintTools(engine_, *stage_, *menus_.edit)));
    auto* comparisons = new ComparisonBar(engine_, *stage_, exports_.exporter(), dialogs_);
    exploring->addWidget(comparisons);
    exploring->addWidget(stage_, 1);
    auto* live = new LiveActions(engine_, inputs_, dialogs_, preferences_, *messages_, this);
    exploring->addWidget(new LivePanel(engine_, *live));
    exploring->addWidget(new CaptionBar(engine_));
    exploring->addWidget(new StepBar(engine_, *menus_.run));
    column->addWidget(explore_, 1);
    arrange_ = new ArrangeWorkspace(engine_, inputs_, *messages_, *menus_.arrange);
    column->addWidget(arrange_, 1);
    auto* parts = new PartsDock(engine_, exports_, inputs_);
    column->addWidget(new Transport(engine_, *menus_.play, *parts->toggleViewAction()));
    live->addTo(*menus_.play);
    new MidiLearn(*this, preferences_, *messages_, *menus_.play);
    setStatusBar(new StatusBar(engine_));
    statusBar()->addPermanentWidget(new ExportProgress(exports_.exporter()));

    menus_.view->addSeparator();
    menus_.run->addSeparator();
    addDock(new InspectorDock(engine_), Qt::CTRL | Qt::Key_I);
    addDock(new TakesDock(engine_, *menus_.run), Qt::CTRL | Qt::Key_T);
    comparisons->addTo(*menus_.run);
    addDock(parts, Qt::CTRL | Qt::Key_P);
    addDock(lesson_, Qt::CTRL | Qt::Key_L);
    addSidebar();
    addWorkspaceSwitch();
}

void MainWindow::addWorkspaceSwitch() {
    Document* document = &engine_.document();
    const auto open = [this, document](bool arranging) {
        document->changeView([arranging](ViewState& view) { view.arranging = arranging; });
        if (arranging) {
            engine_.setRunning(false);
            document->compare({});
            document->setPosition({});
        }
    };
    menus_.view->addSeparator();
    QAction* command = addSwitch(*menus_.view, {"Arrange Workspace", Qt::Key_F6}, false, open);
    QToolButton* explore = segmentButton("Explore", this, [open] { open(false); });
    QToolButton* arrange = segmentButton("Arrange", this, [open] { open(true); });
    explore->setToolTip("See how the mosaic is computed (F6)");
    arrange->setToolTip("Work on its sections and grains (F6)");
    auto* corner = new QWidget;
    auto* row = new QHBoxLayout(corner);
    row->setContentsMargins(0, 1, 8, 0);
    // The menu bar stays as low as it is without them.
    corner->setStyleSheet("QToolButton { padding: 0 5px; }");
    row->setSpacing(3);
    row->addWidget(explore);
    row->addWidget(arrange);
    menuBar()->setCornerWidget(corner);
    connect(document, &Document::changed, this, [this, document, command, explore, arrange] {
        command->setChecked(document->view().arranging);
        arrange->setChecked(document->view().arranging);
        explore->setChecked(!document->view().arranging);
        if (arrange_->isHidden() == document->view().arranging) {
            showWorkspace();
        }
    });
    connect(stage_, &Stage::zoomCommanded, arrange_, [this](double factor) { arrange_->timeline().zoomBy(factor); });
    arrange_->hide();
    menus_.arrange->menuAction()->setVisible(false);
}

void MainWindow::showWorkspace() {
    const bool arranging = engine_.document().view().arranging;
    // One goes before the other comes, or the window would grow to hold both.
    (arranging ? explore_ : arrange_)->hide();
    sidebar_->setVisible(!arranging && !(docksBeforePresenting_ && lesson_->isVisible()));
    (arranging ? arrange_ : explore_)->show();
    menus_.arrange->menuAction()->setVisible(arranging);
    stage_->setFocusProxy(arranging ? &arrange_->timeline() : nullptr);
    (arranging ? static_cast<QWidget*>(&arrange_->timeline()) : stage_)->setFocus();
}

void MainWindow::addSidebar() {
    // As a dock it can be dragged wider for long names, and its width is remembered.
    sidebar_ = new QDockWidget;
    sidebar_->setObjectName("Sidebar");
    sidebar_->setFeatures(QDockWidget::NoDockWidgetFeatures);
    sidebar_->setTitleBarWidget(new QWidget);
    sidebar_->setWidget(new Sidebar(engine_, inputs_));
    sidebar_->toggleViewAction()->setVisible(false);
    addDockWidget(Qt::LeftDockWidgetArea, sidebar_);
}

void MainWindow::addDock(QDockWidget* dock, const QKeySequence& key) {
    auto* first = findChild<QDockWidget*>();
    addDockWidget(Qt::RightDockWidgetArea, dock);
    if (first != nullptr) {
        tabifyDockWidget(first, dock);
    }
    dock->setFeatures(QDockWidget::DockWidgetClosable | QDockWidget::DockWidgetMovable);
    dock->hide();
    dock->toggleViewAction()->setShortcut(key);
    dock->toggleViewAction()->setAutoRepeat(false);
    dock->toggleViewAction()->setObjectName(dock->objectName());
    menus_.view->addAction(dock->toggleViewAction());
    connect(dock->toggleViewAction(), &QAction::triggered, dock, &QDockWidget::raise);
}

void MainWindow::addUndoCommands() {
    Document* document = &engine_.document();
    QAction* undo = addCommand(*menus_.edit, {"Undo", QKeySequence::Undo}, [document] { document->undo(); });
    QAction* redo =
        addCommand(*menus_.edit, {"Redo", Qt::CTRL | Qt::SHIFT | Qt::Key_Z}, [document] { document->redo(); });
    menus_.edit->addSeparator();
    connect(document, &Document::changed, this, [this, document, undo, redo] {
        for (const auto& [action, name] :
             {std::pair(undo, document->undoName()), std::pair(redo, document->redoName())}) {
            action->setText(asButtonText(action->objectName() + " " + name));
            action->setEnabled(!name.isEmpty());
        }
        // Qt takes [*] for the mark of unsaved changes, and [*][*] for that text itself.
        setWindowTitle(nameOf(*document, engine_.catalogue()).replace("[*]", "[*][*]") + "[*] — Tessera");
        setWindowModified(document->isModified());
    });
}

void MainWindow::addAppearanceCommands() {
    const auto setter = [this](bool Preferences::*member) {
        return [this, member](bool on) {
            preferences_.*member = on;
            applyAppearance();
        };
    };
    menus_.view->addSeparator();
    addSwitch(*menus_.view, {"Dark Theme"}, preferences_.dark, setter(&Preferences::dark));
    addSwitch(*menus_.view, {"Large Type"}, preferences_.largeType, setter(&Preferences::largeType));
    QMenu* maps = menus_.view->addMenu("Colour Map");
    auto* group = new QActionGroup(maps);
    for (const auto& entry : {std::pair("Ember", ColourMap::Ember), std::pair("Ocean", ColourMap::Ocean),
                              std::pair("Grey", ColourMap::Grey)}) {
        group->addAction(
            addSwitch(*maps, {entry.first}, preferences_.colourMap == entry.second, [this, entry](bool /*on*/) {
                preferences_.colourMap = entry.second;
                applyAppearance();
            }));
    }
}

void MainWindow::applyAppearance() {
    Preferences shown = preferences_;
    shown.largeType = shown.largeType || docksBeforePresenting_;
    style_ = applyTheme(shown);
    stage_->setPlotStyle(style_);
}

void MainWindow::present(bool presenting) {
    // Large type and all the docks never meet, or the window would grow past a small screen to hold both.
    if (presenting) {
        docksBeforePresenting_ = saveState();
        const QDockWidget* kept = lesson_->lesson().pages.empty() ? sidebar_ : lesson_;
        for (QDockWidget* dock : findChildren<QDockWidget*>()) {
            dock->setVisible(dock == kept && (dock != sidebar_ || arrange_->isHidden()));
        }
        applyAppearance();
    } else {
        const QByteArray docks = std::exchange(docksBeforePresenting_, std::nullopt).value_or(saveState());
        applyAppearance();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
        restoreState(docks);
        sidebar_->setVisible(arrange_->isHidden());
    }
}

void MainWindow::openPaths(const InputActions::Paths& paths) {
    if (const auto lesson = std::ranges::find(paths, ".lesson", suffixOf); lesson != paths.end()) {
        lessons_.open(*lesson);
    } else {
        projects_.openPaths(paths);
    }
}

void MainWindow::connectMessages() {
    connect(stage_, &PanelView::pointedAt, this, [this](const QString& readOut) { statusBar()->showMessage(readOut); });
    connect(&exports_.exporter(), &Exporter::started, this, [this](const QString& path) {
        messages_->withdraw(MessageBar::Topic::Attempt);
        statusBar()->showMessage("Writing " + path + "…");
    });
    connect(&exports_.exporter(), &Exporter::written, this, [this](const QString& path) {
        statusBar()->showMessage("Wrote " + path);
        if (closingAfterExport_ && !isExporting()) {
            messages_->withdraw(MessageBar::Topic::Quitting);
            close();
        }
    });
    connect(&exports_.exporter(), &Exporter::failed, this, [this] {
        closingAfterExport_ = false;
        messages_->withdraw(MessageBar::Topic::Quitting);
        statusBar()->clearMessage();
    });
}

void MainWindow::open(const Project& project, const std::filesystem::path& path) {
    projects_.start(project, path);
    projects_.recover(!path.empty() || project.recipe != engine_.catalogue().examples.front().recipe);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    engine_.live().stop();
    // The first request waits for an export to finish. A second gives it up, which leaves the old file whole.
    const bool waits = isExporting() && !closingAfterExport_;
    closingAfterExport_ = waits;
    if (waits) {
        messages_->say(MessageBar::Topic::Quitting, "Tessera will quit once the file is written.", "Quit now",
                       [this] { close(); });
    }
    if (waits || !projects_.mayLeave()) {
        event->ignore();
        return;
    }
    preferences_.device = toQt(engine_.playback().device());
    preferences_.volumePercent = qRound(100 * engine_.playback().volume());
    preferences_.geometry = saveGeometry();
    preferences_.docks = docksBeforePresenting_.value_or(saveState());
    preferences_.save();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!InputActions::pathsIn(*event->mimeData()).empty());
}

void MainWindow::dropEvent(QDropEvent* event) {
    const InputActions::Paths paths = InputActions::pathsIn(*event->mimeData());
    const std::vector<InputRole>& roles = engine_.method().inputs;
    const Panel* panel = stage_->isVisible() ? stage_->panelAt(stage_->mapFrom(this, event->position())) : nullptr;
    // A sound that lands on the picture of the templates is meant for them.
    if (panel != nullptr && panel->role == Role::Templates && roles.size() > 1 &&
        suffixOf(paths.front()) != ".tessera" && suffixOf(paths.front()) != ".lesson") {
        inputs_.give(roles[1], paths);
    } else {
        openPaths(paths);
    }
}

} // namespace tessera::ui
