#include "ui/handout/HandoutDialog.h"

#include "core/base/Error.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

const char* const heardLabel = "Sound at iterations";

} // namespace

HandoutDialog::HandoutDialog(const Lesson& lesson, QWidget* parent)
    : QDialog(parent), content_(named(new QComboBox, "Content")), steps_(named(new QSpinBox, "Steps on a slider")),
      heard_(named(new QLineEdit, heardLabel)), problem_(named(plainLabel(), "Problem")) {
    setWindowTitle("Export Handout");
    if (!lesson.pages.empty()) {
        content_->addItem("The whole lesson", true);
    }
    content_->addItem("The run on show", false);
    steps_->setRange(1, HandoutOptions::mostSteps);
    const auto takeUsualSteps = [this] {
        steps_->setValue(takesLesson() ? HandoutOptions::usualStepsOfALesson : HandoutOptions::usualStepsOfARun);
    };
    takeUsualSteps();
    connect(content_, &QComboBox::currentIndexChanged, this, takeUsualSteps);
    heard_->setPlaceholderText("the start and the end");
    heard_->setToolTip("Such as 1, 5, 20. The step on show can always be heard.");

    QLabel* about = faintLabel("A handout is one file that opens in a browser, with no network. It holds the pictures "
                               "and the first minute of each sound, the target and the sources among them.");
    about->setWordWrap(true);
    problem_->setWordWrap(true);
    problem_->hide();
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Ok)->setText("Export…");
    connect(buttons, &QDialogButtonBox::accepted, this, &HandoutDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* form = new QFormLayout(this);
    form->addRow(about);
    for (QWidget* field : std::array<QWidget*, 3>{content_, steps_, heard_}) {
        form->addRow(field->objectName(), field);
    }
    form->addRow(problem_);
    form->addRow(buttons);
}

bool HandoutDialog::takesLesson() const {
    return content_->currentData().toBool();
}

HandoutOptions HandoutDialog::options() const {
    return {static_cast<Index>(steps_->value()), parseHeardIterations(heard_->text().toStdString(), heardLabel)};
}

void HandoutDialog::accept() {
    try {
        std::ignore = options();
        QDialog::accept();
    } catch (const UsageError& failure) {
        problem_->setText(toQt(describe(failure)));
        problem_->show();
        heard_->setFocus();
    }
}

} // namespace tessera::ui
