#include "ui/arrange/SectionPanel.h"

#include "ui/Strings.h"
#include "ui/controls/ParameterControl.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

using Entries = QList<std::pair<QString, QVariant>>;

/// Entries that are there already stay, so that an open list is not closed under the pointer.
void showEntries(QComboBox& box, const Entries& entries, const QVariant& current) {
    while (box.count() > entries.size()) {
        box.removeItem(box.count() - 1);
    }
    for (int row = 0; row < entries.size(); ++row) {
        if (row == box.count()) {
            box.addItem({});
        }
        box.setItemText(row, entries[row].first);
        box.setItemData(row, entries[row].second);
    }
    box.setCurrentIndex(box.findData(current));
}

} // namespace

SectionPanel::SectionPanel(Arranger& arranger)
    : arranger_(arranger), scope_(named(new QComboBox, "Settings of")), name_(named(new QLineEdit, "Section name")),
      locked_(checkBox("Locked", this,
                       [this](bool on) {
                           changeSelected([on](Section& section) { section.locked = on; },
                                          on ? "the lock" : "unlocking");
                       })),
      preset_(named(new QComboBox, "Preset of the section")), note_(wrappingLabel(faintLabel())),
      settings_(new QWidget), controlColumn_(new QVBoxLayout), reset_(pushButton("Reset", this, [this] {
          changeSelected([](Section& section) { section.settings = {}; }, "resetting a section");
      })) {
    for (QComboBox* box : {scope_, preset_}) {
        box->setFocusPolicy(Qt::TabFocus);
        box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }
    locked_->setToolTip("Nothing changes a locked section.");
    reset_->setToolTip("Drops the settings that this section has of its own.");
    QPushButton* solve = pushButton("Solve again", this, [this] { arranger_.solveAgain(); });
    solve->setToolTip("With the library as it is now. Pinned grains and locked sections stay.");
    connect(scope_, &QComboBox::activated, this,
            [this] { arranger_.selectSection(scope_->currentData().toULongLong()); });
    connect(preset_, &QComboBox::activated, this,
            [this] { setPreset(preset_->currentData().toString().toStdString()); });
    connect(name_, &QLineEdit::textEdited, this, [this](const QString& name) {
        changeSelected([&name](Section& section) { section.name = name.toStdString(); }, "the section's name");
    });

    const auto rowOf = [](QWidget* first, QWidget* second, int stretch) {
        auto* row = new QHBoxLayout;
        row->addWidget(first, stretch);
        row->addWidget(second, 1 - stretch);
        return row;
    };
    auto* inner = new QVBoxLayout(settings_);
    inner->setContentsMargins({});
    inner->setSpacing(9);
    inner->addLayout(rowOf(plainLabel("Preset"), preset_, 0));
    inner->addLayout(controlColumn_);
    inner->addLayout(rowOf(solve, reset_, 1));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(9);
    column->addLayout(rowOf(headingLabel("Settings of"), scope_, 0));
    column->addLayout(rowOf(name_, locked_, 1));
    column->addWidget(settings_);
    column->addWidget(note_);
    column->addStretch();
    connect(&arranger, &Arranger::changed, this, &SectionPanel::refresh);
}

void SectionPanel::changeSelected(const std::function<void(Section&)>& change, const QString& what) {
    if (const Section* section = arranger_.section()) {
        arranger_.changeSection(section->id, change, what);
    }
}

void SectionPanel::setPreset(const std::string& key) {
    if (arranger_.section() != nullptr) {
        changeSelected(
            [&key](Section& section) {
                section = {section.id, section.startSeconds, section.name, key};
            },
            "the section's preset");
        return;
    }
    arranger_.edit(
        [&](Recipe& recipe) {
            Settings settings = method_->recipe(key).settings;
            for (const std::string& shared : method_->arranging.value().sharedKeys) {
                settings.values[shared] = recipe.settings.values.at(shared);
            }
            recipe.preset = key;
            recipe.settings = settings;
        },
        "the preset");
}

void SectionPanel::setValue(const Parameter& parameter, const Value& value) {
    const QString what = toQt(parameter.label).toLower();
    if (const Section* selected = arranger_.section()) {
        changeSelected([&](Section& section) { section.settings.values[parameter.key] = value; },
                       what + " of " + toQt(onOneLine(selected->name)));
    } else {
        arranger_.edit([&](Recipe& recipe) { recipe.settings.values[parameter.key] = value; }, what);
    }
}

void SectionPanel::makeControls() {
    clearLayout(*controlColumn_);
    controls_.clear();
    for (const Parameter& parameter : method_->parameters) {
        // Another seed is the musician's "try again", so it is in sight here.
        if (parameter.group.empty() || parameter.key == "seed") {
            controlColumn_->addWidget(controls_.emplace_back(new ParameterControl(
                parameter, [this, &parameter](const Value& value) { setValue(parameter, value); })));
        }
    }
}

void SectionPanel::listScopes() {
    Entries entries{{"Whole piece", Index{0}}};
    for (const Section& section : arranger_.recipe().piece.sections) {
        entries.emplace_back(toQt(onOneLine(section.name)), section.id);
    }
    showEntries(*scope_, entries, arranger_.section() == nullptr ? Index{0} : arranger_.section()->id);
}

void SectionPanel::listPresets() {
    const Section* section = arranger_.section();
    Entries entries;
    if (section != nullptr) {
        entries.emplace_back("As the whole piece", "");
    }
    for (const Preset& preset : method_->presets) {
        if (method_->arranges(method_->recipe(preset.key).settings)) {
            entries.emplace_back(toQt(preset.label), toQt(preset.key));
        }
    }
    showEntries(*preset_, entries, toQt(section == nullptr ? arranger_.recipe().preset : section->preset));
}

void SectionPanel::resolve(const Settings& settings) {
    Engine& engine = arranger_.engine();
    const std::shared_ptr<const Prepared>& library = engine.library();
    if (engine.isBusy() || !library || library->recipe.method != method_->key || !method_->arranges(settings)) {
        // A request drops the job.
        asked_ = answered_;
        return;
    }
    const Question question{settings, arranger_.section() == nullptr ? 0 : arranger_.section()->id, library};
    if (std::exchange(asked_, question) != question) {
        engine.enqueue([this, question, method = method_](Context& context) {
            const auto& [given, section, files] = question;
            return [this, question, resolved = resolvedSettingsOf(given, section, *method, files->inputs, context)] {
                answered_ = question;
                resolved_ = resolved;
                refresh();
            };
        });
    }
}

void SectionPanel::refresh() {
    const Recipe& recipe = arranger_.recipe();
    const Method& method = arranger_.engine().method();
    setVisible(!arranger_.grain());
    if (!method.arranges(recipe.settings)) {
        return;
    }
    if (std::exchange(method_, &method) != &method) {
        makeControls();
    }
    listScopes();
    listPresets();
    const Section* section = arranger_.section();
    for (QWidget* own : std::array<QWidget*, 3>{name_, locked_, reset_}) {
        own->setVisible(section != nullptr);
    }
    if (section != nullptr) {
        if (name_->text() != toQt(section->name)) {
            name_->setText(toQt(section->name));
        }
        locked_->setChecked(section->locked);
        reset_->setEnabled(!section->settings.values.empty());
    }
    settings_->setEnabled(section == nullptr || !section->locked);
    const Settings settings = settingsOf(recipe, section, method);
    resolve(settings);
    // Until the new numbers come, the sliders stay at the old ones.
    Settings shown = settings;
    for (auto& [key, value] : shown.values) {
        value = value == automaticValue && resolved_.values.contains(key) ? resolved_.values.at(key) : value;
    }
    for (ParameterControl* control : controls_) {
        control->display(settings, shown);
    }
    const Parameter& drawn = curveParameterOf(method);
    const bool followsCurve =
        !recipe.piece.curve.empty() && (section == nullptr || !section->settings.values.contains(drawn.key));
    note_->setText(followsCurve ? toQt(drawn.label) + " follows the curve here." : "");
}

} // namespace tessera::ui
