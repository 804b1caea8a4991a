#include "ui/MainWindow.h"

#include "core/storage/export/InputsInUse.h"
#include "ui/CacheCommands.h"
#include "ui/Help.h"
#include "ui/PaintTools.h"
#include "ui/PanelChooser.h"
#include "ui/Stage.h"
#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/UndoCommands.h"
#include "ui/WelcomeStrip.h"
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
#include "ui/handout/HandoutActions.h"
#include "ui/lessons/PointerTool.h"
#include "ui/live/LiveActions.h"
#include "ui/live/LivePanel.h"
#include "ui/live/MidiLearn.h"
#include "ui/work/LiveSession.h"

#include <QtWidgets>

namespace tessera::ui {

MainWindow::MainWindow(const Catalogue& catalogue, Index threads)
    : style_(applyTheme(preferences_)), engine_(catalogue, threads), dialogs_(this, preferences_),
      inputs_(engine_, dialogs_, preferences_), menus_(addMenus()), stage_(new Stage(engine_, *menus_.view)),
      messages_(new MessageBar), engineMessages_(engine_, inputs_, *messages_),
      projects_(engine_, inputs_, dialogs_, preferences_, *messages_,
                [this](const std::filesystem::path& path) { lessons_.open(path); }),
      exports_(engine_, *stage_, dialogs_, *messages_, threads), docks_(*this, *menus_.view),
      lesson_(new LessonDock(
          engine_, [this] { return projects_.mayLeave(); }, docks_.settingsSwitch())),
      lessons_(engine_, *lesson_, dialogs_, preferences_, *messages_) {
    dialogs_.setGuard([this](const std::filesystem::path& path) { return mayWrite(path); });
    stage_->setPlotStyle(style_);
    setWindowIcon(QIcon(":/resources/tessera.svg"));
    setAcceptDrops(true);
    engine_.playback().setDevice(preferences_.device.toStdString());
    engine_.playback().setVolume(preferences_.volumePercent / 100.0);

    projects_.addTo(*menus_.file);
    menus_.file->addSeparator();
    addUndoCommands(*menus_.edit, engine_.document(), lessons_.editor());
    exports_.addTo(*menus_.file, *menus_.edit);
    new HandoutActions(engine_, *lesson_, exports_.exporter(), dialogs_, *menus_.file);
    QAction* paste =
        addCommand(*menus_.edit, {"Paste as Matrix…", QKeySequence::Paste}, [this] { inputs_.pasteMatrix(); });
    connect(&engine_.document(), &Document::changed, this, [this, paste] {
        paste->setEnabled(!engine_.document().view().arranging);
        showTitle();
    });
    addCacheCommands(*menus_.edit, *messages_);
    menus_.file->addSeparator();
    addCommand(*menus_.file, {"Quit", Qt::CTRL | Qt::Key_Q}, [this] { close(); });
    addAppearanceCommands();
    lessons_.addTo(*menus_.lessons);
    addHelpCommands(*menus_.help);
    layOut();
    new PointerTool(engine_.document(), *stage_, *menus_.lessons);
    addPresenting();
    connectMessages();

    // The docks come first. In a maximised window Qt would keep pointers to their places, which restoring then
    // replaces.
    docks_.restore(preferences_.docks);
    takeFirstSize();
    new KeyKeeper(*stage_, [this] { return lesson_->isOpen(); });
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
    welcome_ = new WelcomeStrip(engine_, inputs_, [this] { lessons_.openBuiltIn(0); });
    exploring->addWidget(welcome_);
    menus_.view->addSeparator();
    exploring->addWidget(new ViewBar(engine_, {new PaintTools(engine_, *stage_, *menus_.edit),
                                               new PanelChooser(engine_.document(), *stage_, *menus_.view)}));
    auto* comparisons = new ComparisonBar(engine_, *stage_, exports_.exporter(), dialogs_);
    exploring->addWidget(comparisons);
    exploring->addWidget(stage_, 1);
    auto* live = new LiveActions(engine_, inputs_, dialogs_, preferences_, *messages_, this);
    exploring->addWidget(hiddenDuringLessons(new LivePanel(engine_, *live)));
    exploring->addWidget(new CaptionBar(engine_));
    column->addWidget(explore_, 1);
    arrange_ = new ArrangeWorkspace(engine_, inputs_, *messages_, *menus_.arrange);
    column->addWidget(arrange_, 1);
    setStatusBar(new StatusBar(engine_));
    statusBar()->addPermanentWidget(new ExportProgress(exports_.exporter()));
    addDocks();
    live->addTo(*menus_.play);
    new MidiLearn(*this, preferences_, *messages_, *menus_.play);
    comparisons->addTo(*menus_.run);
    addWorkspaceSwitch();
}

QWidget* MainWindow::hiddenDuringLessons(QWidget* livePanel) {
    auto* row = new QHBoxLayout(new QWidget);
    row->setContentsMargins({});
    row->addWidget(livePanel);
    QWidget* holder = row->parentWidget();
    const auto refresh = [this, holder] { holder->setVisible(!lesson_->isOpen() || engine_.live().isOn()); };
    connect(lesson_->toggleViewAction(), &QAction::toggled, holder, refresh);
    connect(&engine_.live(), &LiveSession::changed, holder, refresh);
    return holder;
}

void MainWindow::addDocks() {
    steps_ = new StepBar(engine_, *menus_.run, [this] { escape(); });
    auto* parts = new PartsDock(engine_, exports_, inputs_);
    docks_.setFoot({steps_, new Transport(engine_, *menus_.play, *parts->toggleViewAction())});
    menus_.view->addSeparator();
    menus_.run->addSeparator();
    auto* inspector = new InspectorDock(engine_);
    constexpr int tenNumbersEms = 25;
    constexpr int listEms = 18;
    docks_.addRight(inspector, Qt::CTRL | Qt::Key_I, tenNumbersEms);
    docks_.addRight(new TakesDock(engine_, *menus_.run), Qt::CTRL | Qt::Key_T, listEms);
    docks_.addRight(parts, Qt::CTRL | Qt::Key_P, listEms);
    docks_.setLeft(new Sidebar(engine_, inputs_), lesson_);

    // A picked cell is news, even while another dock lies in front.
    connect(stage_, &PanelView::picked, inspector, &QWidget::raise);
    connect(&lesson_->walk(), &LessonWalk::moved, this, [this, inspector] {
        if (engine_.document().view().pick) {
            inspector->raise();
        } else if (presenting_->isChecked()) {
            docks_.closeRight();
        } else {
            inspector->hide();
        }
    });
}

void MainWindow::addPresenting() {
    presenting_ = addSwitch(*menus_.lessons, {"Present", Qt::Key_F5}, false, [this](bool on) { present(on); });
    // Clickers send either.
    presenting_->setShortcuts({Qt::Key_F5, Qt::SHIFT | Qt::Key_F5});
    QToolButton* leave = segmentButton("End presenting", this, [this] { presenting_->trigger(); });
    leave->setCheckable(false);
    leave->setToolTip("F5 or Esc");
    statusBar()->addPermanentWidget(leave);
    leave->hide();
    connect(presenting_, &QAction::toggled, leave, &QWidget::setVisible);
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
    docks_.setArranging(arranging);
    steps_->setVisible(!arranging);
    (arranging ? arrange_ : explore_)->show();
    menus_.arrange->menuAction()->setVisible(arranging);
    stage_->setFocusProxy(arranging ? &arrange_->timeline() : nullptr);
    (arranging ? static_cast<QWidget*>(&arrange_->timeline()) : stage_)->setFocus();
}

void MainWindow::showTitle() {
    // Qt takes [*] for the mark of unsaved changes, and [*][*] for that text itself.
    setWindowTitle(nameOf(engine_.document(), engine_.catalogue()).replace("[*]", "[*][*]") + "[*] — Tessera");
    setWindowModified(engine_.document().isModified());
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
                // Only the plots have a colour map, and styling every widget anew is slow.
                style_.map = entry.second;
                stage_->setPlotStyle(style_);
            }));
    }
}

void MainWindow::applyAppearance() {
    Preferences shown = preferences_;
    shown.largeType = shown.largeType || presenting_->isChecked();
    const int fontPixels = std::exchange(style_, applyTheme(shown)).fontPixels;
    stage_->setPlotStyle(style_);
    if (style_.fontPixels != fontPixels) {
        // The docks can shrink only once their contents have.
        QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
        docks_.resetWidths();
    }
}

void MainWindow::present(bool presenting) {
    // The window is full screen whenever its type is enlarged, so that it never grows to hold that.
    if (presenting) {
        geometryBeforePresenting_ = saveGeometry();
        docksBeforePresenting_ = saveState();
        welcome_->hide();
        docks_.hideSettingsBesideLesson();
        setWindowState(windowState() | Qt::WindowFullScreen);
        applyAppearance();
    } else {
        applyAppearance();
        setWindowState(windowState() & ~Qt::WindowFullScreen);
    }
    // A hidden menu bar would take its keys with it.
    menuBar()->setMaximumHeight(presenting ? 0 : QWIDGETSIZE_MAX);
}

void MainWindow::escape() {
    if (!engine_.document().view().enlarged.empty()) {
        engine_.document().changeView([](ViewState& view) { view.enlarged.clear(); });
    } else if (presenting_->isChecked()) {
        presenting_->trigger();
    }
}

bool MainWindow::mayWrite(const std::filesystem::path& path) {
    FilesInUse inUse = engine_.filesInUse();
    for (const Lesson::Page& page : lesson_->lesson().pages) {
        addInputsOf(page.project, inUse);
    }
    try {
        inUse.requireApart({path});
    } catch (const Error& failure) {
        messages_->say(toQt(describe(failure)));
        return false;
    }
    return true;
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
    const bool isDemo = path.empty() && project.recipe == engine_.catalogue().examples.front().recipe;
    // The geometry is saved whenever the window closes, so without one this is the first launch.
    welcome_->setVisible(isDemo && preferences_.geometry.isEmpty());
    projects_.recover(!isDemo);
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
    preferences_.geometry = presenting_->isChecked() ? geometryBeforePresenting_ : saveGeometry();
    preferences_.docks = presenting_->isChecked() ? docksBeforePresenting_ : saveState();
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
    if (panel != nullptr && panel->role == Role::Templates && roles.size() > 1 && !isDocument(paths.front())) {
        inputs_.give(roles[1], paths);
    } else {
        openPaths(paths);
    }
}

} // namespace tessera::ui
