#include "ui/docks/CellEditor.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/docks/FactorEditing.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {

CellEditor::CellEditor(Engine& engine)
    : engine_(engine), value_(named(new QLineEdit, "Cell value")),
      refusal_(named(wrappingLabel(plainLabel()), "Why the value is refused")),
      fix_(pushButton("Fix part", this,
                      [this] {
                          changeParts(engine_, {part_},
                                      {.action = isFixed_ ? FactorEdit::Action::Release : FactorEdit::Action::Fix,
                                       .factor = factor_});
                      })),
      remove_(
          pushButton("Remove part", this, [this] { changeParts(engine_, {part_}, {FactorEdit::Action::Remove}); })) {
    value_->setToolTip(asTooltip("Type a number and press Enter (F2). The run goes on from your value."));
    fix_->setToolTip(asTooltip("While it is fixed, no update changes this column of W or this row of H."));
    remove_->setToolTip(
        asTooltip("Sets this part's template and activations to zero, so that the others must take over."));
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setSpacing(4);
    grid->addWidget(plainLabel("Set this cell to"), 0, 0);
    grid->addWidget(value_, 0, 1);
    grid->addWidget(refusal_, 1, 0, 1, 2);
    grid->addWidget(fix_, 2, 0);
    grid->addWidget(remove_, 2, 1);
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(1, 1);
    connect(value_, &QLineEdit::returnPressed, this, &CellEditor::typeOver);

    auto* typing = new QAction("Type Over Cell", this);
    typing->setShortcut(Qt::Key_F2);
    addAction(typing);
    connect(typing, &QAction::triggered, this, [this] { beginTyping(); });
}

void CellEditor::display(const Inspection& inspection) {
    const std::optional<FactorEditor> editor = inspection.factor ? editorOnShow(engine_) : std::nullopt;
    setVisible(editor.has_value());
    setEnabled(editor.has_value());
    if (!editor) {
        return;
    }
    const Cell within{inspection.cell.row - inspection.rows.begin, inspection.cell.column - inspection.columns.begin};
    number_ = QString::number(inspection.after(within.row, within.column), 'g', 6);
    // The curves of a run may be completed while the user types.
    if (!value_->hasFocus() || !value_->isModified() || inspection.cell != cell_ || inspection.factor != factor_) {
        value_->setText(number_);
        refusal_->hide();
    }
    factor_ = *inspection.factor;
    cell_ = inspection.cell;
    part_ = editor->layout.partAt(cell_, factor_);
    isFixed_ = editor->standings[part_].isFixed(factor_);
    const QString name =
        QString(isFixed_ ? "Release" : "Fix") + (factor_ == Factor::Templates ? " template" : " row of H");
    named(fix_, name)->setText(name);
    remove_->setEnabled(!editor->standings[part_].isRemoved);
}

void CellEditor::beginTyping(const QString& text) {
    if (!isVisible()) {
        return;
    }
    value_->setFocus();
    value_->selectAll();
    if (!text.isEmpty()) {
        value_->insert(text);
    }
}

void CellEditor::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        value_->setText(number_);
        value_->clearFocus();
        refusal_->hide();
    } else {
        QWidget::keyPressEvent(event);
    }
}

void CellEditor::typeOver() {
    const std::optional<FactorEditor> editor = editorOnShow(engine_);
    if (!editor || value_->text() == number_) {
        value_->clearFocus();
        return;
    }
    const std::optional<double> value = parseNumber(value_->text().trimmed().replace(',', '.').toStdString());
    if (!value || *value < 0 || *value > FactorEdit::cellValues.high) {
        refusal_->setText(value.value_or(0) < 0 ? "NMF has no negative numbers. Type 0 or more."
                                                : "Type a number from 0 to a billion.");
        refusal_->show();
        return;
    }
    // The arrow keys step again.
    value_->clearFocus();
    Recipe recipe = engine_.document().recipe();
    editor->setCells(recipe, factor_, {{cell_.row, cell_.row + 1}, {cell_.column, cell_.column + 1}}, value);
    commitAtStep(engine_, std::move(recipe), editor->step, "typing over a cell");
}

} // namespace tessera::ui
