#include "ui/controls/Sidebar.h"

#include "core/recipe/ScoreOptions.h"
#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

Sidebar::Sidebar(Engine& engine, InputActions& inputs)
    : engine_(engine), inputs_(inputs), column_(new QVBoxLayout(new QWidget)) {
    named(this, "Recipe");
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSizePolicy(QSizePolicy::Minimum, QSizePolicy::Expanding);
    setWidgetResizable(true);
    setWidget(column_->parentWidget());
    column_->setContentsMargins(12, 8, 12, 8);
    column_->setSpacing(9);
    connect(&engine.document(), &Document::changed, this, &Sidebar::refresh);
    connect(&engine, &Engine::responseChanged, this, &Sidebar::refresh);
}

QSize Sidebar::sizeHint() const {
    // It never scrolls sideways, so it must be as wide as its form.
    const int needed = widget()->minimumSizeHint().width() + verticalScrollBar()->sizeHint().width();
    return {std::max(21 * fontInfo().pixelSize(), needed), 400};
}

bool Sidebar::eventFilter(QObject* watched, QEvent* event) {
    if (watched == widget() && event->type() == QEvent::LayoutRequest) {
        updateGeometry();
    }
    return QScrollArea::eventFilter(watched, event);
}

void Sidebar::rebuild() {
    clearLayout(*column_);
    controls_.clear();
    methods_ = named(new QComboBox, "Method");
    presets_ = named(new QComboBox, "Preset");
    for (const Method& method : engine_.catalogue().methods) {
        methods_->addItem(toQt(method.label), toQt(method.key));
        methods_->setItemData(methods_->count() - 1, toQt(method.summary), Qt::ToolTipRole);
    }
    for (const Preset& preset : method_->presets) {
        presets_->addItem(toQt(preset.label), toQt(preset.key));
    }
    connect(methods_, &QComboBox::activated, this, [this](int index) {
        if (const Method& chosen = engine_.catalogue().methods.at(static_cast<Index>(index)); &chosen != method_) {
            inputs_.switchTo(chosen);
        }
    });
    connect(presets_, &QComboBox::activated, this, [this] {
        Recipe recipe = method_->recipe(presets_->currentData().toString().toStdString());
        recipe.inputs = engine_.document().recipe().inputs;
        // How a score's file is laid out goes with that file, whatever the preset.
        for (const auto& setting : settingsForAnyScore().values) {
            if (recipe.settings.values.contains(setting.first)) {
                recipe.settings.values[setting.first] = engine_.document().recipe().settings.values.at(setting.first);
            }
        }
        recipe.piece = engine_.document().recipe().piece;
        engine_.document().edit(recipe, "the preset");
    });
    auto* head = new QFormLayout;
    head->setVerticalSpacing(5);
    for (QComboBox* box : {methods_, presets_}) {
        box->setFocusPolicy(Qt::TabFocus);
        head->addRow(headingLabel(box->objectName()), box);
    }
    column_->addLayout(head);

    auto* folded = new QWidget;
    auto* foldedColumn = new QVBoxLayout(folded);
    foldedColumn->setContentsMargins({});
    foldedColumn->setSpacing(4);
    for (const InputRole& role : method_->inputs) {
        (role.folded ? foldedColumn : column_)->addWidget(new InputList(role, engine_, inputs_));
    }
    std::string group;
    for (const Parameter& parameter : method_->parameters) {
        if (!parameter.group.empty() && std::exchange(group, parameter.group) != parameter.group) {
            foldedColumn->addWidget(headingLabel(toQt(group)));
        }
        (parameter.group.empty() ? column_ : foldedColumn)
            ->addWidget(controls_.emplace_back(controlFor(parameter, engine_)));
    }
    QToolButton* more = iconButton("next", "More settings", this, [this] { unfolded_ = !unfolded_; });
    const auto fold = [this, more, folded] {
        more->setIcon(icon(unfolded_ ? "unfolded" : "next"));
        folded->setVisible(unfolded_);
    };
    connect(more, &QToolButton::clicked, this, fold);
    more->setText("More");
    more->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    column_->addWidget(more);
    column_->addWidget(folded);
    column_->addStretch();
    fold();
}

void Sidebar::refresh() {
    if (std::exchange(method_, &engine_.method()) != &engine_.method()) {
        rebuild();
    }
    const Recipe& recipe = engine_.document().recipe();
    methods_->setCurrentIndex(methods_->findData(toQt(recipe.method)));
    presets_->setCurrentIndex(presets_->findData(toQt(recipe.preset)));
    const Settings resolved = engine_.resolvedSettings();
    for (ParameterControl* control : controls_) {
        control->display(recipe.settings, resolved);
    }
}

} // namespace tessera::ui
