#include "ui/docks/TakesDock.h"

#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {

TakesDock::TakesDock(Engine& engine, QMenu& menu)
    : QDockWidget("Takes"), engine_(engine), list_(named(new QListWidget, "Take list")),
      restore_(pushButton("Go back to it", this, [this] { restore(); })),
      compare_(pushButton("Compare", this, [this] { compareSelected(); })),
      remove_(pushButton("Remove", this, [this] { removeSelected(); })),
      contrastButton_(named(pushButton({}, this, [this] { compareContrast(); }), "Contrast")),
      contrastCommand_(addCommand(menu, {"Contrast", Qt::CTRL | Qt::Key_B}, [this] { compareContrast(); })) {
    named(this, "Takes");
    addCommand(menu, {"Keep as a Take", Qt::CTRL | Qt::Key_K}, [this] { keep(); });
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    onDeleteKey(*list_, [this] { removeSelected(); });
    list_->setToolTip("Double-click a take to rename it.");
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    compare_->setToolTip("Up to four selected takes side by side, or one beside the present settings");
    setWidget(new QWidget);
    auto* grid = new QGridLayout(widget());
    grid->addWidget(pushButton("Keep this result", this, [this] { keep(); }), 0, 0, 1, 2);
    grid->addWidget(list_, 1, 0, 1, 2);
    grid->addWidget(restore_, 2, 0);
    grid->addWidget(remove_, 2, 1);
    grid->addWidget(compare_, 3, 0, 1, 2);
    grid->addWidget(contrastButton_, 4, 0, 1, 2);
    connect(list_, &QListWidget::itemSelectionChanged, this, &TakesDock::enableButtons);
    connect(list_, &QListWidget::itemChanged, this,
            [this](QListWidgetItem* item) { rename(list_->row(item), item->text()); });
    connect(&engine.document(), &Document::changed, this, &TakesDock::refresh);
    enableButtons();
}

std::vector<Take> TakesDock::selected() const {
    std::vector<Take> takes;
    for (int row = 0; row < list_->count(); ++row) {
        if (list_->item(row)->isSelected()) {
            takes.push_back(listed_[static_cast<Index>(row)]);
        }
    }
    return takes;
}

void TakesDock::keep() {
    const Project& project = engine_.document().project();
    std::vector<Take> takes = project.takes;
    Index number = takes.size() + 1;
    while (std::ranges::count(takes, join("Take ", number), &Take::name) > 0) {
        ++number;
    }
    takes.push_back({join("Take ", number), engine_.keptRecipe(), project.position});
    engine_.document().editTakes(takes, "keeping a take");
    list_->setCurrentRow(list_->count() - 1, QItemSelectionModel::ClearAndSelect);
    show();
    raise();
}

void TakesDock::restore() {
    const Take take = selected().front();
    engine_.setRunning(false);
    engine_.document().compare({});
    engine_.document().edit(take.recipe, "going back to " + toQt(take.name));
    engine_.document().setPosition(take.position);
}

void TakesDock::compareSelected() {
    std::vector<Take> takes = selected();
    engine_.setRunning(false);
    const bool withPresent = takes.size() == 1;
    if (withPresent) {
        takes.push_back({"Now", engine_.keptRecipe()});
    }
    engine_.document().compare({takes});
    if (!withPresent) {
        // At the end, each is where it was kept.
        engine_.document().setPosition({});
    }
}

void TakesDock::compareContrast() {
    if (const auto& contrast = engine_.method().contrast) {
        const auto recipes = engine_.method().contrasted(engine_.document().recipe());
        engine_.setRunning(false);
        engine_.document().compare(
            {.takes = {{contrast->firstName, recipes.first}, {contrast->secondName, recipes.second}}});
    }
}

void TakesDock::removeSelected() {
    std::vector<Take> takes;
    for (int row = 0; row < list_->count(); ++row) {
        if (!list_->item(row)->isSelected()) {
            takes.push_back(listed_[static_cast<Index>(row)]);
        }
    }
    engine_.document().editTakes(takes, "removing a take");
}

void TakesDock::rename(int row, const QString& name) {
    listed_.at(static_cast<Index>(row)).name = name.toStdString();
    engine_.document().editTakes(listed_, "renaming a take");
}

void TakesDock::refresh() {
    const auto& contrast = engine_.method().contrast;
    contrastButton_->setText(contrast ? toQt(contrast->label) : "");
    contrastButton_->setVisible(contrast.has_value());
    contrastCommand_->setText(contrastButton_->text());
    contrastCommand_->setVisible(contrast.has_value());
    if (listed_ == engine_.document().project().takes) {
        return;
    }
    list_->clear();
    listed_ = engine_.document().project().takes;
    for (const Take& take : listed_) {
        auto* item = new QListWidgetItem(toQt(take.name));
        item->setFlags(item->flags() | Qt::ItemIsEditable);
        item->setToolTip(asTooltip(toQt(engine_.catalogue().method(take.recipe.method).describeSettings(take.recipe))));
        list_->addItem(item);
    }
    enableButtons();
}

void TakesDock::enableButtons() {
    const qsizetype count = list_->selectedItems().size();
    restore_->setEnabled(count == 1);
    compare_->setEnabled(count > 0 && static_cast<Index>(count) <= Comparison::mostTakes);
    remove_->setEnabled(count > 0);
}

} // namespace tessera::ui
