#include "ui/docks/PartEditor.h"

#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"
#include "ui/docks/FactorEditing.h"

#include <QtWidgets>

namespace tessera::ui {

PartEditor::PartEditor(Engine& engine)
    : engine_(engine), fixTemplates_(pushButton("Fix", this, [this] { toggleFixed(Factor::Templates); })),
      remove_(pushButton("Remove", this, [this] { changeParts(engine_, selected_, {FactorEdit::Action::Remove}); })) {
    fixTemplates_->setToolTip(asTooltip("From this step on, the updates leave a fixed template as it is."));
    remove_->setToolTip(asTooltip("Sets the selected parts to zero at this step, so that the others must take over."));
    auto* menu = new QMenu(this);
    fixActivations_ = addCommand(*menu, {"Fix Activations"}, [this] { toggleFixed(Factor::Activations); });
    addCommand(*menu, {"Double W and Halve H"},
               [this] { changeParts(engine_, selected_, {.action = FactorEdit::Action::Scale, .value = 2}); });
    swap_ = addCommand(*menu, {"Swap Two Parts"}, [this] {
        changeParts(engine_, {selected_.front()},
                    {.action = FactorEdit::Action::Swap, .otherPart = editor_.layout.names[selected_.back()]});
    });
    swap_->setEnabled(false);
    QPushButton* more = named(pushButton("Other", this, [] {}), "Other changes of parts");
    more->setMenu(menu);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    for (QPushButton* button : {fixTemplates_, remove_, more}) {
        row->addWidget(button);
    }
}

void PartEditor::display(const FactorEditor& editor, std::vector<Index> selected) {
    editor_ = editor;
    selected_ = std::move(selected);
    setEnabled(!selected_.empty());
    const QString fixing = allAreFixed(Factor::Templates) ? "Release" : "Fix";
    named(fixTemplates_, fixing)->setText(fixing);
    fixActivations_->setText(allAreFixed(Factor::Activations) ? "Release Activations" : "Fix Activations");
    remove_->setEnabled(
        std::ranges::any_of(selected_, [this](Index part) { return !editor_.standings[part].isRemoved; }));
    swap_->setEnabled(selected_.size() == 2);
}

bool PartEditor::allAreFixed(Factor factor) const {
    return !selected_.empty() &&
           std::ranges::all_of(selected_, [&](Index part) { return editor_.standings[part].isFixed(factor); });
}

void PartEditor::toggleFixed(Factor factor) {
    changeParts(
        engine_, selected_,
        {.action = allAreFixed(factor) ? FactorEdit::Action::Release : FactorEdit::Action::Fix, .factor = factor});
}

} // namespace tessera::ui
