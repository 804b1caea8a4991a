#include "ui/controls/InputList.h"

#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/InputModel.h"
#include "ui/controls/ScoreDialog.h"
#include "ui/controls/TrimDialog.h"
#include "ui/controls/Widgets.h"
#include "ui/live/SoundLights.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// Gives the rows one height, which the list's own height is worked out from.
class EvenRows : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& cell) const override {
        return {QStyledItemDelegate::sizeHint(option, cell).width(), option.fontMetrics.height() + 6};
    }
};

} // namespace

InputList::InputList(const InputRole& role, Engine& engine, InputActions& actions)
    : role_(role), engine_(engine), actions_(actions), model_(new InputModel(role.key, engine.document(), this)),
      list_(named(new QTreeView, toQt(role.label) + " list")),
      more_(iconButton("more",
                       (role.kind == InputKind::Numbers ? "More about the " : "Hear, trim or remove the ") +
                           toQt(role.label).toLower(),
                       this, [] {})),
      reader_(engine.playback()) {
    named(this, toQt(role.label) + " input");
    setAcceptDrops(true);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    setToolTip(asTooltip("Drop " + toQt(role.help) + " here."));
    more_->setMenu(makeMenu());
    more_->setPopupMode(QToolButton::InstantPopup);
    const QString what = toQt(role.label).toLower();
    auto* head = new QHBoxLayout;
    head->addWidget(headingLabel(toQt(role.label)), 1);
    const bool isMainMatrix = role.kind == InputKind::Numbers && role.required;
    if (role.kind == InputKind::Numbers) {
        head->addWidget(
            iconButton("table", "Type or paste the " + what, this, [this] { actions_.askForTable(role_); }));
    }
    if (role.many || isMainMatrix) {
        head->addWidget(iconButton("folder",
                                   isMainMatrix ? "Choose a folder of images or texts" : "Add a folder of " + what,
                                   this, [this] { actions_.askForFolder(role_); }));
    }
    head->addWidget(iconButton(role.many || isMainMatrix ? "add" : "folder",
                               (role.many ? "Add " : "Choose the ") + what, this,
                               [this] { actions_.askForFiles(role_); }));
    head->addWidget(more_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(1);
    column->addLayout(head);
    column->addWidget(list_);

    list_->setModel(model_);
    list_->setItemDelegate(new EvenRows(list_));
    new SoundLights(*list_, engine.live(), [this](const QModelIndex& row) { return model_->placeOf(row); });
    list_->setHeaderHidden(true);
    list_->setIndentation(10);
    list_->setUniformRowHeights(true);
    list_->setTextElideMode(Qt::ElideMiddle);
    list_->setSelectionMode(role.many ? QAbstractItemView::ExtendedSelection : QAbstractItemView::NoSelection);
    const bool removable = role.many || !role.required;
    list_->setFocusPolicy(removable ? Qt::StrongFocus : Qt::TabFocus);
    onDeleteKey(*list_, [this, removable] {
        if (removable && (!role_.many || list_->selectionModel()->hasSelection())) {
            removeSelected();
        }
    });
    list_->setContextMenuPolicy(Qt::CustomContextMenu);
    list_->header()->setStretchLastSection(false);
    list_->header()->setMinimumSectionSize(0);
    list_->header()->setResizeContentsPrecision(20);
    list_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    list_->header()->setSectionResizeMode(InputModel::Name, QHeaderView::Stretch);
    connect(list_, &QWidget::customContextMenuRequested, this,
            [this](QPoint at) { more_->menu()->popup(list_->mapToGlobal(at)); });
    connect(model_, &QAbstractItemModel::rowsInserted, this, [this](const QModelIndex& folder, int first) {
        if (first == 0) {
            list_->expand(folder);
        }
    });
    connect(&engine.document(), &Document::changed, this, &InputList::refresh);
    connect(&engine, &Engine::responseChanged, this, &InputList::refresh);
    refresh();
}

QMenu* InputList::makeMenu() {
    auto* menu = new QMenu(this);
    const auto forFile = [&](const QString& text, const std::function<void(const LoadedFile&)>& perform) {
        addCommand(*menu, {text}, [this, perform] {
            if (const LoadedFile* file = model_->fileAt(list_->currentIndex())) {
                perform(LoadedFile(*file));
            }
        })->setVisible(role_.kind == InputKind::Sound);
    };
    const auto change = [this](const SoundPlace& place, const QString& what, const std::function<void(Edit&)>& alter) {
        Recipe recipe = engine_.document().recipe();
        Edit edit = recipe.editOf(place);
        alter(edit);
        recipe.setEdit(place, edit);
        engine_.document().edit(recipe, what);
    };
    forFile("Hear", [this](const LoadedFile& file) {
        reader_.hear(file.recording, engine_.document().recipe().editOf(file.place).trim);
    });
    forFile("Trim…", [this, change](const LoadedFile& file) {
        TrimDialog dialog(file, engine_.document().recipe().editOf(file.place).trim, engine_.playback(), window());
        if (dialog.exec() == QDialog::Accepted) {
            change(file.place, "trimming", [&dialog](Edit& edit) { edit.trim = dialog.trim(); });
        }
    });
    if (role_.kind == InputKind::Score) {
        QAction* columns = addCommand(*menu, {"Columns…"}, [this] {
            Recipe recipe = engine_.document().recipe();
            const std::vector<Input> scores = recipe.inputsOf(role_.key);
            if (!scores.empty() && scores.front().builtIn.empty() &&
                ScoreDialog::ask(scores.front().path, recipe.settings, window())) {
                engine_.document().edit(recipe, "the score's columns");
            }
        });
        connect(menu, &QMenu::aboutToShow, this, [this, columns] {
            const std::vector<Input> scores = engine_.document().recipe().inputsOf(role_.key);
            columns->setEnabled(!scores.empty() && scores.front().builtIn.empty());
        });
    }
    if (role_.kind == InputKind::Numbers) {
        addCommand(*menu, {"Type or Paste…"}, [this] { actions_.askForTable(role_); });
    }
    if (role_.many) {
        forFile("Forget Bans and Favourites", [change](const LoadedFile& file) {
            change(file.place, "forgetting bans", [](Edit& edit) { edit.banned = edit.favoured = {}; });
        });
    }
    QAction* locate = addCommand(*menu, {"Locate…"}, [this] {
        if (const std::filesystem::path missing = model_->missingInput(list_->currentIndex()); !missing.empty()) {
            actions_.locate(missing);
        }
    });
    connect(menu, &QMenu::aboutToShow, this,
            [this, locate] { locate->setVisible(!model_->missingInput(list_->currentIndex()).empty()); });
    if (role_.many || !role_.required) {
        addCommand(*menu, {"Remove"}, [this] { removeSelected(); });
    }
    if (const auto& roles = engine_.method().inputs; role_.required && roles.size() > 1 && roles[1].required) {
        forFile("Swap Target and Source", [this](const LoadedFile& file) { actions_.swap(file); });
    }
    return menu;
}

void InputList::refresh() {
    model_->refresh();
    showResponse();
    fitToRows();
}

void InputList::showResponse() {
    const Response* response = engine_.response();
    if (response == nullptr || !model_->lists(response->prepared->recipe) ||
        !response->prepared->decoded.contains(role_.key)) {
        model_->showShares({});
        return;
    }
    if (std::exchange(shown_, response->prepared).lock() != response->prepared || model_->fileCount() == 0) {
        model_->showFiles(response->prepared->decoded.at(role_.key));
    }
    model_->showShares(response->shares);
}

void InputList::fitToRows() {
    const auto inputs = static_cast<Index>(model_->rowCount({}));
    list_->setRootIsDecorated(model_->hasFolders());
    const Index rows = std::clamp<Index>(std::max(inputs, model_->fileCount() + (model_->hasFolders() ? 1 : 0)), 1, 7);
    list_->setFixedHeight(static_cast<int>(rows) * (fontMetrics().height() + 6) + 2 * list_->frameWidth());
    list_->setHidden(inputs == 0);
    more_->setEnabled(inputs > 0);
}

void InputList::removeSelected() {
    Recipe recipe = engine_.document().recipe();
    std::vector<Input>& inputs = recipe.inputs[role_.key];
    std::set<Index, std::greater<>> removed;
    for (const QModelIndex& cell : list_->selectionModel()->selection().indexes()) {
        if (cell.column() != InputModel::Name) {
            continue;
        }
        const SoundPlace place = model_->placeOf(cell);
        if (place.member.empty()) {
            removed.insert(place.input);
            continue;
        }
        // A file cannot leave its folder, so it is excluded.
        Edit edit = recipe.editOf(place);
        edit.excluded = true;
        recipe.setEdit(place, edit);
    }
    if (!list_->selectionModel()->hasSelection() && !inputs.empty()) {
        removed.insert(inputs.size() - 1);
    }
    for (const Index number : removed) {
        inputs.erase(inputs.begin() + static_cast<std::ptrdiff_t>(number));
    }
    if (inputs.empty() && role_.required) {
        inputs = engine_.catalogue().exampleOf(recipe.method).recipe.inputsOf(role_.key);
    }
    std::erase_if(recipe.inputs, [](const auto& role) { return role.second.empty(); });
    engine_.document().edit(recipe, "the removal");
}

void InputList::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!InputActions::pathsIn(*event->mimeData()).empty());
}

void InputList::dropEvent(QDropEvent* event) {
    actions_.give(role_, InputActions::pathsIn(*event->mimeData()));
}

} // namespace tessera::ui
