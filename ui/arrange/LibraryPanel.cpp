#include "ui/arrange/LibraryPanel.h"

#include "ui/Strings.h"
#include "ui/arrange/MarksPanel.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

LibraryPanel::LibraryPanel(Arranger& arranger, InputActions& inputs)
    : arranger_(arranger), inputs_(inputs), scope_(named(faintLabel(), "Ticks are for")),
      tree_(new LibraryTree(arranger)), sound_(new SoundPanel(arranger, *tree_)) {
    setAcceptDrops(true);
    scope_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* search = named(new QLineEdit, "Find a sound");
    search->setPlaceholderText("Find");
    search->setClearButtonEnabled(true);
    connect(search, &QLineEdit::textChanged, tree_, &LibraryTree::search);
    QPushButton* only = pushButton("Only these", this, [this] { tree_->useOnlySelected(); });
    only->setToolTip("Unticks all but the selected sounds, or else all but those that were found.");
    QPushButton* all = named(pushButton("All", this, [this] { tree_->useAll(); }), "Use all sounds");
    all->setToolTip("Ticks all sounds.");

    auto* head = new QHBoxLayout;
    head->addWidget(headingLabel("Library"));
    head->addWidget(scope_, 1);
    head->addWidget(iconButton("add", "Add to the library", this, [this] { showMenu(QCursor::pos(), false); }));
    auto* ticks = new QHBoxLayout;
    ticks->addWidget(only);
    ticks->addWidget(all);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 6, 8, 8);
    column->setSpacing(5);
    column->addLayout(head);
    column->addWidget(search);
    column->addWidget(tree_, 1);
    column->addLayout(ticks);
    column->addWidget(sound_);
    column->addWidget(new MarksPanel(arranger));

    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(tree_, &QWidget::customContextMenuRequested, this,
            [this](const QPoint& place) { showMenu(tree_->viewport()->mapToGlobal(place), true); });
    connect(tree_, &QTreeWidget::clicked, this, [this] {
        // A click on a tick starts the solver, and a piece that is playing goes on.
        if (Engine& engine = arranger_.engine(); !engine.isBusy() && !engine.playback().isPlaying()) {
            sound_->hear();
        }
    });
    connect(tree_, &QTreeWidget::activated, sound_, &SoundPanel::hear);
    connect(&arranger, &Arranger::changed, this, &LibraryPanel::showHeading);
}

void LibraryPanel::showHeading() {
    const Section* section = arranger_.section();
    scope_->setText(section == nullptr ? "" : "for " + toQt(onOneLine(section->name)));
}

void LibraryPanel::showMenu(const QPoint& globalPlace, bool ofRow) {
    QMenu menu(this);
    if (ofRow && tree_->currentFile() != nullptr) {
        menu.addAction("Hear", sound_, &SoundPanel::hear);
        menu.addAction("Pin at the Playhead", this, [this] { sound_->pinAt(arranger_.playheadSeconds()); });
        menu.addAction("Favour", sound_, &SoundPanel::favour);
        menu.addAction("Ban", sound_, &SoundPanel::ban);
        menu.addSeparator();
    }
    if (ofRow) {
        menu.addAction("Use Only These", tree_, &LibraryTree::useOnlySelected);
        menu.addAction("Use All", tree_, &LibraryTree::useAll);
        menu.addSeparator();
    }
    menu.addAction("Add Files…", this, [this] { inputs_.askForFiles(sources()); });
    menu.addAction("Add a Folder…", this, [this] { inputs_.askForFolder(sources()); });
    menu.exec(globalPlace);
}

void LibraryPanel::dragEnterEvent(QDragEnterEvent* event) {
    const InputActions::Paths paths = InputActions::pathsIn(*event->mimeData());
    // A project or a lesson is for the window.
    event->setAccepted(!paths.empty() && paths.front().extension() != ".tessera" &&
                       paths.front().extension() != ".lesson");
}

void LibraryPanel::dropEvent(QDropEvent* event) {
    inputs_.give(sources(), InputActions::pathsIn(*event->mimeData()));
}

} // namespace tessera::ui
