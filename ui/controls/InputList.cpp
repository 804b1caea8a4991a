#include "ui/controls/InputList.h"

#include "core/base/Sound.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/TrimDialog.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

enum Column { Name, Length, Share };

std::vector<Input> withoutEdits(std::vector<Input> inputs) {
    for (Input& input : inputs) {
        input.edits.clear();
    }
    return inputs;
}

bool isMissing(const Input& input) {
    std::error_code ignored;
    return input.builtIn.empty() && !exists(input.path, ignored);
}

QString describeEdit(const Edit& edit) {
    return toQt(join(
        edit.trim ? join("\nTrimmed to ", formatFixed(edit.trim->low, 2), " – ", formatFixed(edit.trim->high, 2), " s")
                  : "",
        edit.banned.empty() ? "" : "\n" + formatCount(static_cast<double>(edit.banned.size()), "ban"),
        edit.favoured.empty() ? "" : "\n" + formatCount(static_cast<double>(edit.favoured.size()), "favourite")));
}

void showFigures(QTreeWidgetItem& row, double seconds, std::optional<double> share) {
    row.setText(Length, seconds > 0 ? toQt(formatDuration(seconds)) : "");
    row.setText(Share, share ? QString::number(qRound(100 * *share)) + "%" : "");
}

} // namespace

InputList::InputList(const InputRole& role, Engine& engine, InputActions& actions)
    : role_(role), engine_(engine), actions_(actions), list_(named(new QTreeWidget, toQt(role.label) + " list")),
      more_(iconButton("more", "Hear, trim or remove the " + toQt(role.label).toLower(), this, [] {})) {
    named(this, toQt(role.label) + " input");
    setAcceptDrops(true);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    setToolTip(asTooltip("Drop " + toQt(role.help) + " here."));
    more_->setMenu(makeMenu());
    more_->setPopupMode(QToolButton::InstantPopup);
    const QString what = toQt(role.label).toLower();
    auto* head = new QHBoxLayout;
    head->addWidget(headingLabel(toQt(role.label)), 1);
    if (role.many) {
        head->addWidget(
            iconButton("folder", "Add a folder of " + what, this, [this] { actions_.askForFolder(role_); }));
    }
    head->addWidget(iconButton(role.many ? "add" : "folder", (role.many ? "Add " : "Choose the ") + what, this,
                               [this] { actions_.askForFiles(role_); }));
    head->addWidget(more_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(1);
    column->addLayout(head);
    column->addWidget(list_);

    list_->setColumnCount(3);
    list_->setHeaderHidden(true);
    list_->setIndentation(10);
    list_->setUniformRowHeights(true);
    list_->setTextElideMode(Qt::ElideMiddle);
    list_->setSelectionMode(role.many ? QAbstractItemView::ExtendedSelection : QAbstractItemView::NoSelection);
    const bool removable = role.many || !role.required;
    list_->setFocusPolicy(removable ? Qt::StrongFocus : Qt::TabFocus);
    onDeleteKey(*list_, [this, removable] {
        if (removable && (!role_.many || !list_->selectedItems().empty())) {
            removeSelected();
        }
    });
    list_->setContextMenuPolicy(Qt::CustomContextMenu);
    list_->header()->setStretchLastSection(false);
    list_->header()->setMinimumSectionSize(0);
    list_->header()->setResizeContentsPrecision(20);
    list_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    list_->header()->setSectionResizeMode(Name, QHeaderView::Stretch);
    connect(list_, &QWidget::customContextMenuRequested, this,
            [this](QPoint at) { more_->menu()->popup(list_->mapToGlobal(at)); });
    // Queued, since ticking a folder changes its files one by one.
    connect(list_, &QTreeWidget::itemChanged, this, &InputList::muteAsTicked, Qt::QueuedConnection);
    connect(&engine.document(), &Document::changed, this, &InputList::refresh);
    connect(&engine, &Engine::responseChanged, this, &InputList::refresh);
    refresh();
}

QMenu* InputList::makeMenu() {
    auto* menu = new QMenu(this);
    const auto forFile = [&](const QString& text, const std::function<void(const LoadedFile&)>& perform) {
        addCommand(*menu, {text}, [this, perform] {
            if (const LoadedFile* file = currentFile(); file != nullptr && file->recording) {
                perform(LoadedFile(*file));
            }
        })->setVisible(!role_.isScore);
    };
    const auto change = [this](const SoundPlace& place, const QString& what, const std::function<void(Edit&)>& alter) {
        Recipe recipe = engine_.document().recipe();
        Edit edit = recipe.editOf(place);
        alter(edit);
        recipe.setEdit(place, edit);
        engine_.document().edit(recipe, what);
    };
    forFile("Hear", [this](const LoadedFile& file) {
        engine_.playback().audition(file.sound, engine_.document().recipe().editOf(file.place).trim);
    });
    forFile("Trim…", [this, change](const LoadedFile& file) {
        TrimDialog dialog(file, engine_.document().recipe().editOf(file.place).trim, engine_.playback(), window());
        if (dialog.exec() == QDialog::Accepted) {
            change(file.place, "trimming", [&dialog](Edit& edit) { edit.trim = dialog.trim(); });
        }
    });
    if (role_.many) {
        forFile("Forget Bans and Favourites", [change](const LoadedFile& file) {
            change(file.place, "forgetting bans", [](Edit& edit) { edit.banned = edit.favoured = {}; });
        });
    }
    QAction* locate = addCommand(*menu, {"Locate…"}, [this] {
        if (const std::filesystem::path missing = missingInput(); !missing.empty()) {
            actions_.locate(missing);
        }
    });
    connect(menu, &QMenu::aboutToShow, this, [this, locate] { locate->setVisible(!missingInput().empty()); });
    if (role_.many || !role_.required) {
        addCommand(*menu, {"Remove"}, [this] { removeSelected(); });
    }
    if (const auto& roles = engine_.method().inputs; role_.required && roles.size() > 1 && roles[1].required) {
        forFile("Swap Target and Source", [this](const LoadedFile& file) { actions_.swap(file); });
    }
    return menu;
}

const LoadedFile* InputList::currentFile() const {
    const QTreeWidgetItem* current = list_->currentItem();
    const auto row =
        std::ranges::find(rows_, current != nullptr && current->childCount() > 0 ? current->child(0) : current);
    return files_.empty() ? nullptr : &files_[row == rows_.end() ? 0 : static_cast<Index>(row - rows_.begin())];
}

void InputList::refresh() {
    const std::vector<Input> inputs = withoutEdits(engine_.document().recipe().inputsOf(role_.key));
    const Response* response = engine_.response();
    const bool loaded = response != nullptr && !inputs.empty() &&
                        withoutEdits(response->prepared->recipe.inputsOf(role_.key)) == inputs;
    const QSignalBlocker quiet(list_);
    const std::vector<LoadedFile> none;
    const std::vector<LoadedFile>& files = loaded ? response->prepared->decoded.at(role_.key) : none;
    if (inputs != listedInputs_ ||
        !std::ranges::equal(files, files_, {}, &LoadedFile::identity, &LoadedFile::identity)) {
        listFiles(inputs, files);
    }
    showState(loaded ? response : nullptr);
    showMissing();
    const Index rows =
        std::clamp<Index>(std::max<Index>(inputs.size(), files.size() + (list_->rootIsDecorated() ? 1 : 0)), 1, 7);
    list_->setFixedHeight(static_cast<int>(rows) * (fontMetrics().height() + 6) + 2 * list_->frameWidth());
    list_->setHidden(inputs.empty());
    more_->setEnabled(!inputs.empty());
}

void InputList::listFiles(const std::vector<Input>& inputs, const std::vector<LoadedFile>& files) {
    listedInputs_ = inputs;
    files_ = files;
    rows_.clear();
    list_->clear();
    list_->setRootIsDecorated(false);
    for (const Input& input : inputs) {
        (new QTreeWidgetItem(list_, {toQt(input.name())}))->setSizeHint(Name, {0, fontMetrics().height() + 6});
    }
    for (const LoadedFile& file : files) {
        QTreeWidgetItem* top = list_->topLevelItem(static_cast<int>(file.place.input));
        rows_.push_back(file.place.member.empty() ? top : new QTreeWidgetItem(top, {toQt(file.place.member)}));
        if (top->childCount() == 1) {
            top->setFlags(top->flags() | Qt::ItemIsAutoTristate);
            top->setCheckState(Name, Qt::Checked);
            list_->setRootIsDecorated(true);
        }
    }
    list_->expandAll();
}

void InputList::showState(const Response* response) {
    std::map<QTreeWidgetItem*, std::pair<double, double>> folders;
    for (Index number = 0; response != nullptr && number < files_.size(); ++number) {
        const LoadedFile& file = files_[number];
        QTreeWidgetItem& row = *rows_[number];
        const Edit edit = engine_.document().recipe().editOf(file.place);
        const double seconds = file.sound ? edit.trim.value_or(Interval{0, file.sound->seconds()}).length() : 0;
        const auto share =
            response->shares.contains(file.place) ? std::optional(response->shares.at(file.place)) : std::nullopt;
        showFigures(row, seconds, share);
        row.setToolTip(Name, asTooltip((file.path.empty() ? "Built in" : toQt(file.path)) + describeEdit(edit)));
        if (files_.size() > 1 || edit.excluded) {
            row.setCheckState(Name, edit.excluded ? Qt::Unchecked : Qt::Checked);
        }
        if (row.parent() != nullptr) {
            folders[row.parent()].first += seconds;
            folders[row.parent()].second += share.value_or(0);
        }
    }
    for (const auto& [folder, sums] : folders) {
        showFigures(*folder, sums.first, response->shares.empty() ? std::nullopt : std::optional(sums.second));
    }
}

void InputList::showMissing() {
    for (Index number = 0; number < listedInputs_.size(); ++number) {
        QTreeWidgetItem& row = *list_->topLevelItem(static_cast<int>(number));
        if (!isMissing(listedInputs_[number])) {
            continue;
        }
        row.setText(Length, "missing");
        row.setToolTip(Name, asTooltip(toQt(listedInputs_[number].path)));
        if (files_.empty() && listedInputs_.size() > 1) {
            row.setCheckState(Name, engine_.document().recipe().editOf({role_.key, number}).excluded ? Qt::Unchecked
                                                                                                     : Qt::Checked);
        }
    }
}

std::filesystem::path InputList::missingInput() const {
    const auto current = static_cast<Index>(list_->indexOfTopLevelItem(list_->currentItem()));
    if (current < listedInputs_.size() && isMissing(listedInputs_[current])) {
        return listedInputs_[current].path;
    }
    const auto first = std::ranges::find_if(listedInputs_, isMissing);
    return first == listedInputs_.end() ? std::filesystem::path() : first->path;
}

void InputList::muteAsTicked() {
    Recipe recipe = engine_.document().recipe();
    const auto follow = [&recipe](const QTreeWidgetItem& row, const SoundPlace& place) {
        const QVariant tick = row.data(Name, Qt::CheckStateRole);
        if (tick.isValid() && recipe.inputs.contains(place.role) && place.input < recipe.inputs.at(place.role).size()) {
            Edit edit = recipe.editOf(place);
            edit.excluded = tick == Qt::Unchecked;
            recipe.setEdit(place, edit);
        }
    };
    for (Index number = 0; number < files_.size(); ++number) {
        follow(*rows_[number], files_[number].place);
    }
    for (Index number = 0; files_.empty() && number < listedInputs_.size(); ++number) {
        follow(*list_->topLevelItem(static_cast<int>(number)), {role_.key, number});
    }
    engine_.document().edit(recipe, "muting");
}

void InputList::removeSelected() {
    Recipe recipe = engine_.document().recipe();
    // A file cannot leave its folder, so it is excluded.
    for (Index number = 0; number < files_.size(); ++number) {
        if (rows_[number]->isSelected() && rows_[number]->parent() != nullptr) {
            Edit edit = recipe.editOf(files_[number].place);
            edit.excluded = true;
            recipe.setEdit(files_[number].place, edit);
        }
    }
    std::vector<Input>& inputs = recipe.inputs[role_.key];
    const bool noneSelected = list_->selectedItems().empty();
    for (int row = list_->topLevelItemCount() - 1; row >= 0; --row) {
        if (noneSelected ? row + 1 == list_->topLevelItemCount() : list_->topLevelItem(row)->isSelected()) {
            inputs.erase(inputs.begin() + row);
        }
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
