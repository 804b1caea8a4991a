#include "ui/export/OptionsDialog.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

OptionsDialog::OptionsDialog(const QString& title, std::function<ExportSize()> measure, QWidget* parent)
    : QDialog(parent), measure_(std::move(measure)), form_(new QFormLayout(this)), size_(named(plainLabel(), "Size")) {
    setWindowTitle(title);
    setObjectName(title);
    form_->setContentsMargins(16, 16, 16, 12);
    form_->setHorizontalSpacing(14);
    form_->setVerticalSpacing(9);
}

void OptionsDialog::addSwitch(const QString& label, bool& value) {
    auto* box = named(new QCheckBox(label), label);
    box->setChecked(value);
    connect(box, &QCheckBox::toggled, this, [this, &value](bool on) {
        value = on;
        showSize();
    });
    form_->addRow(QString(), box);
}

void OptionsDialog::addList(const QString& label, const QStringList& names, int current,
                            std::function<void(int)> choose) {
    auto* box = named(new QComboBox, label);
    box->addItems(names);
    box->setCurrentIndex(current);
    connect(box, &QComboBox::currentIndexChanged, this, [this, choose = std::move(choose)](int index) {
        choose(index);
        showSize();
    });
    form_->addRow(label, box);
}

void OptionsDialog::showSize() {
    size_->setText(toQt(measure_().describe()));
}

bool OptionsDialog::ask() {
    showSize();
    form_->addRow("Size", size_);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Ok)->setText("Export…");
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    form_->addRow(buttons);
    return exec() == Accepted;
}

} // namespace tessera::ui
