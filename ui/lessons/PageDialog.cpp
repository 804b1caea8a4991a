#include "ui/lessons/PageDialog.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

PageDialog::PageDialog(Lesson::Page page, const Method& method, QWidget* parent)
    : QDialog(parent), page_(std::move(page)), title_(named(new QLineEdit(toQt(page_.title)), "Title")),
      text_(named(new QPlainTextEdit(toQt(page_.text)), "Text")),
      question_(named(new QLineEdit(toQt(page_.question)), "Question")), choices_(named(new QPlainTextEdit, "Choices")),
      answer_(named(new QSpinBox, "Right choice")), controls_(named(new QListWidget, "Controls")) {
    setWindowTitle("Lesson Page");
    resize(620, 560);
    question_->setPlaceholderText("Optional. It is asked before this page is shown.");
    choices_->setPlaceholderText("One on each line");
    for (const std::string& choice : page_.choices) {
        choices_->appendPlainText(toQt(choice));
    }
    answer_->setSpecialValueText("None");
    answer_->setValue(static_cast<int>(page_.answer));
    for (const Parameter& parameter : method.parameters) {
        auto* item = new QListWidgetItem(toQt(parameter.label), controls_);
        item->setData(Qt::UserRole, toQt(parameter.key));
        item->setCheckState(std::ranges::count(page_.controls, parameter.key) > 0 ? Qt::Checked : Qt::Unchecked);
    }
    text_->setTabChangesFocus(true);
    choices_->setTabChangesFocus(true);
    auto* form = new QFormLayout(this);
    form->addRow(
        faintLabel("The page keeps the sounds, the settings, the position and the view that are on show now."));
    for (QWidget* field : std::array<QWidget*, 6>{title_, text_, question_, choices_, answer_, controls_}) {
        form->addRow(field->objectName(), field);
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    form->addRow(buttons);
}

Lesson::Page PageDialog::page() const {
    Lesson::Page page{title_->text().toStdString(), text_->toPlainText().toStdString(),
                      question_->text().toStdString()};
    for (const QString& choice : choices_->toPlainText().split('\n', Qt::SkipEmptyParts)) {
        page.choices.push_back(choice.toStdString());
    }
    page.answer = answer_->value() <= std::ssize(page.choices) ? static_cast<Index>(answer_->value()) : 0;
    for (int row = 0; row < controls_->count(); ++row) {
        if (controls_->item(row)->checkState() == Qt::Checked) {
            page.controls.push_back(controls_->item(row)->data(Qt::UserRole).toString().toStdString());
        }
    }
    page.project = page_.project;
    return page;
}

} // namespace tessera::ui
