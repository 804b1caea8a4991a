#include "ui/controls/InputList.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

InputList::InputList(const InputRole& role, Workbench& workbench, InputActions& actions)
    : role_(role), workbench_(workbench), actions_(actions), list_(named(new QTreeWidget, toQt(role.label) + " list")),
      remove_(
          iconButton("remove", "Remove from the " + toQt(role.label).toLower(), this, [this] { removeSelected(); })) {
    named(this, toQt(role.label) + " input");
    setAcceptDrops(true);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    setToolTip(asTooltip("Drop " + toQt(role.help) + " here."));
    const QString what = toQt(role.label).toLower();
    auto* head = new QHBoxLayout;
    head->addWidget(headingLabel(toQt(role.label)), 1);
    head->addWidget(remove_);
    if (role.many) {
        head->addWidget(
            iconButton("folder", "Add a folder of " + what, this, [this] { actions_.askForFolder(role_); }));
    }
    head->addWidget(iconButton(role.many ? "add" : "folder", (role.many ? "Add " : "Choose the ") + what, this,
                               [this] { actions_.askForFiles(role_); }));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(1);
    column->addLayout(head);
    column->addWidget(list_);

    list_->setColumnCount(2);
    list_->setHeaderHidden(true);
    list_->setRootIsDecorated(false);
    list_->setUniformRowHeights(true);
    list_->setTextElideMode(Qt::ElideMiddle);
    list_->setSelectionMode(role.many ? QAbstractItemView::ExtendedSelection : QAbstractItemView::NoSelection);
    list_->setFocusPolicy(Qt::TabFocus);
    list_->header()->setStretchLastSection(false);
    list_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    list_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    connect(&workbench.document(), &Document::changed, this, &InputList::refresh);
    connect(&workbench, &Workbench::sceneChanged, this, &InputList::refresh);
    refresh();
}

void InputList::refresh() {
    const std::vector<Input> inputs = workbench_.document().recipe().inputsOf(role_.key);
    const Scene* scene = workbench_.scene();
    const bool loaded = scene != nullptr && scene->prepared->recipe.inputsOf(role_.key) == inputs && !inputs.empty();
    list_->setFixedHeight(static_cast<int>(std::clamp<Index>(inputs.size(), 1, 5)) * (fontMetrics().height() + 6) +
                          2 * list_->frameWidth());
    list_->setHidden(inputs.empty());
    remove_->setHidden(inputs.size() <= (role_.required ? 1U : 0U));
    if (const std::pair now(inputs, loaded ? scene->prepared : nullptr); std::exchange(shown_, now) == now) {
        return;
    }
    std::vector<double> seconds(inputs.size());
    for (const LoadedFile& sound : loaded ? scene->prepared->inputs.at(role_.key) : std::vector<LoadedFile>()) {
        seconds[sound.input] += sound.sound ? sound.sound->seconds() : 0;
    }
    list_->clear();
    for (Index row = 0; row < inputs.size(); ++row) {
        auto* item = new QTreeWidgetItem(
            list_, {toQt(inputs[row].name()), seconds[row] > 0 ? toQt(formatDuration(seconds[row])) : ""});
        item->setToolTip(0, asTooltip(inputs[row].builtIn.empty() ? toQt(inputs[row].path) : "A built-in sound"));
        item->setSizeHint(0, {0, fontMetrics().height() + 6});
    }
}

void InputList::removeSelected() {
    Recipe recipe = workbench_.document().recipe();
    std::vector<Input>& inputs = recipe.inputs[role_.key];
    const bool noneSelected = list_->selectedItems().empty();
    for (int row = list_->topLevelItemCount() - 1; row >= 0 && std::ssize(inputs) > (role_.required ? 1 : 0); --row) {
        if (noneSelected ? row + 1 == list_->topLevelItemCount() : list_->topLevelItem(row)->isSelected()) {
            inputs.erase(inputs.begin() + row);
        }
    }
    std::erase_if(recipe.inputs, [](const auto& role) { return role.second.empty(); });
    workbench_.document().edit(recipe, "the removal");
}

void InputList::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!InputActions::pathsIn(*event->mimeData()).empty());
}

void InputList::dropEvent(QDropEvent* event) {
    actions_.give(role_, InputActions::pathsIn(*event->mimeData()));
}

} // namespace tessera::ui
