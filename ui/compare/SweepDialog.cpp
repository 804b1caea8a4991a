#include "ui/compare/SweepDialog.h"

#include "core/compare/SweepRun.h"
#include "core/run/ComparisonChoices.h"
#include "ui/Strings.h"
#include "ui/Wording.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {

SweepDialog::SweepDialog(Engine& engine, const std::optional<Sweep>& former, QWidget* parent)
    : QDialog(parent), engine_(engine), parameters_(sweepableParameters(engine.method())),
      setting_(named(new QComboBox, "Swept setting")), values_(named(new QLineEdit, "Swept values")),
      remark_(named(wrappingLabel(faintLabel()), "Sweep remark")),
      start_(pushButton("Sweep", this, [this] { accept(); })) {
    setWindowTitle("Sweep a Setting");
    const Settings& settings = engine.document().recipe().settings;
    std::erase_if(parameters_, [&settings](const Parameter& parameter) {
        return (parameter.matters && !parameter.matters(settings)) || parameter.choices.size() == 1;
    });
    // The settings that are always in sight come first, and the seed with them.
    std::stable_partition(parameters_.begin(), parameters_.end(), [](const Parameter& parameter) {
        return parameter.group.empty() || parameter.key == "seed";
    });
    for (const Parameter& parameter : parameters_) {
        const bool isPlain = parameter.group.empty() || parameter.key == "seed";
        setting_->addItem(toQt(isPlain ? parameter.label : join(parameter.group, ": ", parameter.label)),
                          toQt(parameter.key));
    }
    values_->setToolTip(
        "Values with commas between them. 1..8 is each whole number between, and 0..1:0.25 steps by 0.25.");
    remark_->setAlignment(Qt::AlignTop);
    remark_->setMinimumSize(28 * fontInfo().pixelSize(), 4 * fontMetrics().height());

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(start_, QDialogButtonBox::ActionRole);
    auto* form = new QFormLayout(this);
    form->addRow("Setting", setting_);
    form->addRow("Values", values_);
    form->addRow(remark_);
    form->addRow(buttons);
    // A button can be the default only once it is in its dialog.
    start_->setDefault(true);

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(setting_, &QComboBox::currentIndexChanged, this, &SweepDialog::suggest);
    connect(values_, &QLineEdit::textChanged, this, &SweepDialog::read);
    suggest();
    if (const int row = former ? setting_->findData(toQt(former->setting)) : -1; row >= 0) {
        setting_->setCurrentIndex(row);
        values_->setText(toQt(formatSweptValues(chosen(), former->values)));
    }
}

std::optional<Sweep> SweepDialog::ask() {
    return exec() == QDialog::Accepted ? std::optional(sweep_) : std::nullopt;
}

const Parameter& SweepDialog::chosen() const {
    return parameters_.at(static_cast<Index>(setting_->currentIndex()));
}

void SweepDialog::suggest() {
    const Settings present = defaultSettings({chosen()}).overriddenBy(engine_.resolvedSettings());
    values_->setText(toQt(formatSweptValues(chosen(), suggestedValues(chosen(), present.values.at(chosen().key)))));
    read();
}

void SweepDialog::read() {
    const Method& method = engine_.method();
    try {
        sweep_ = {chosen().key, parseSweptValues(chosen(), values_->text().toStdString())};
        for (const Recipe& recipe : compare::recipesOfSweep(engine_.document().recipe(), method, sweep_)) {
            method.check(recipe);
        }
        remark_->setText(toQt(join(sweep_.values.size(), " runs. ", chosen().help, " A range is written 1..8.")));
        start_->setEnabled(true);
    } catch (const UsageError& failure) {
        remark_->setText(inWindowWords(failure.what(), method, engine_.catalogue()));
        start_->setEnabled(false);
    }
}

} // namespace tessera::ui
