#include "ui/controls/ViewBar.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QHBoxLayout>
#include <QSpinBox>

namespace tessera::ui {

ViewBar::ViewBar(Engine& engine, QWidget* tools) : engine_(engine), row_(new QHBoxLayout) {
    auto* whole = new QHBoxLayout(this);
    whole->setContentsMargins(10, 3, 8, 3);
    whole->addLayout(row_, 1);
    whole->addWidget(tools);
    row_->setSpacing(3);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(&engine.document(), &Document::changed, this, [this] {
        if (std::exchange(method_, &engine_.method()) != &engine_.method()) {
            rebuild();
        }
        for (const auto& refresh : refreshers_) {
            refresh();
        }
    });
}

void ViewBar::addNumber(const Parameter& option) {
    Document& document = engine_.document();
    QLabel* label = faintLabel(toQt(option.label) + " ");
    auto* box = named(new QSpinBox, toQt(option.label));
    box->setRange(qRound(option.range.low), qRound(option.range.high));
    box->setToolTip(asTooltip(toQt(option.help)));
    connect(box, &QSpinBox::valueChanged, this, [&document, &option](int number) {
        document.changeView([&](ViewState& view) { view.options.values[option.key] = static_cast<double>(number); });
    });
    row_->addWidget(label);
    row_->addWidget(box);
    refreshers_.emplace_back([this, label, box, &document, &option] {
        const Settings options = method_->viewSettings(document.view().options);
        const QSignalBlocker quiet(box);
        box->setValue(qRound(options.number(option.key)));
        box->setVisible(!option.matters || option.matters(options));
        label->setHidden(box->isHidden());
    });
}

void ViewBar::rebuild() {
    clearLayout(*row_);
    refreshers_.clear();
    Document& document = engine_.document();
    for (const Parameter& option : method_->viewOptions) {
        if (option.choices.empty()) {
            addNumber(option);
            continue;
        }
        row_->addWidget(faintLabel(toQt(option.label) + " "));
        for (const Choice& choice : option.choices) {
            QToolButton* button = segmentButton(toQt(choice.label), this, [&document, &option, &choice] {
                document.changeView([&](ViewState& view) { view.options.values[option.key] = choice.key; });
            });
            button->setToolTip(asTooltip(toQt(option.help)));
            row_->addWidget(button);
            refreshers_.emplace_back([this, button, &document, &option, &choice] {
                button->setChecked(method_->viewSettings(document.view().options).word(option.key) == choice.key);
            });
        }
        row_->addSpacing(14);
    }
    row_->addStretch();
}

} // namespace tessera::ui
