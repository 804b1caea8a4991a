#include "ui/docks/PartsDock.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"
#include "ui/docks/FactorEditing.h"
#include "ui/export/ExportActions.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// A square that keeps its colour in a selected row, where Qt would tint it.
QIcon swatch(const QColor& colour) {
    QPixmap square(16, 16);
    square.fill(colour);
    QIcon result(square);
    result.addPixmap(square, QIcon::Selected);
    return result;
}

/// Whether a part's identity means the same in both. It does whatever is unticked, trimmed or muted.
bool hasSameSounds(Recipe first, Recipe second) {
    for (Recipe* recipe : {&first, &second}) {
        for (auto& role : recipe->inputs) {
            for (Input& input : role.second) {
                input.edits.clear();
            }
        }
    }
    return first.method == second.method && first.inputs == second.inputs;
}

/// The parts that can be heard, or else those that can be edited.
std::vector<Part> partsToList(const Run& run) {
    if (const auto* whole = run.facet<MadeOfParts>()) {
        return whole->parts();
    }
    std::vector<Part> parts;
    if (const auto* editable = run.facet<Editable>()) {
        const FactorEditor editor = editable->editorAt(0);
        for (const std::string& name : editor.layout.names) {
            parts.push_back({{}, name, parts.size() % highlightColour});
        }
    }
    return parts;
}

/// What holds for all of some parts, to go after their row's name.
QString describeStanding(const FactorEditor& editor, const std::vector<Index>& parts) {
    const auto all = [&](bool PartStanding::*flag) {
        return std::ranges::all_of(parts, [&](Index part) { return editor.standings[part].*flag; });
    };
    if (all(&PartStanding::isRemoved)) {
        return " (removed)";
    }
    if (all(&PartStanding::templateIsFixed)) {
        return all(&PartStanding::activationsAreFixed) ? " (W and H fixed)" : " (W fixed)";
    }
    return all(&PartStanding::activationsAreFixed) ? " (H fixed)" : "";
}

} // namespace

PartsDock::PartsDock(Engine& engine, ExportActions& exports, InputActions& inputs)
    : QDockWidget("Parts"), engine_(engine), exports_(exports), list_(named(new QListWidget, "Part list")),
      soundButtons_(new QWidget), editor_(new PartEditor(engine)) {
    named(this, "Parts");
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    list_->setTextElideMode(Qt::ElideMiddle);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setFocusPolicy(Qt::TabFocus);
    const auto solo = [this] { muteAllBut([this](int row) { return list_->item(row)->isSelected(); }); };
    QPushButton* send = pushButton("Send on as", this, [] {});
    send->setMenu(sendMenu(inputs));

    setWidget(new QWidget);
    auto* column = new QVBoxLayout(widget());
    for (QWidget* each : std::array<QWidget*, 3>{list_, soundButtons_, editor_}) {
        column->addWidget(each);
    }
    auto* grid = new QGridLayout(soundButtons_);
    grid->setContentsMargins({});
    grid->addWidget(pushButton("Solo", this, solo), 0, 0);
    grid->addWidget(pushButton("Hear all", this, [this] { muteAllBut([](int /*row*/) { return true; }); }), 0, 1);
    grid->addWidget(send, 1, 0);
    grid->addWidget(pushButton("Export stems…", this, [this] { exports_.exportStems(); }), 1, 1);
    connect(list_, &QListWidget::itemDoubleClicked, this, solo);
    connect(list_, &QListWidget::itemChanged, this,
            [this] { muteAllBut([this](int row) { return list_->item(row)->checkState() == Qt::Checked; }); });
    connect(list_, &QListWidget::itemSelectionChanged, this, &PartsDock::showEditor);
    connect(&engine, &Engine::responseChanged, this, &PartsDock::refresh);
    connect(&engine.document(), &Document::changed, this, &PartsDock::refresh);
    refresh();
}

QMenu* PartsDock::sendMenu(InputActions& inputs) {
    auto* menu = new QMenu(this);
    for (const Method& method : engine_.catalogue().methods) {
        for (const InputRole& role : method.inputs) {
            if (role.required && role.kind == InputKind::Sound) {
                addCommand(*menu, {toQt(role.label + " of " + method.label)}, [this, &inputs, &method, &role] {
                    if (!widget()->isEnabled()) {
                        return;
                    }
                    exports_.exportPart(PartId(parts_.at(static_cast<Index>(std::max(list_->currentRow(), 0))).id),
                                        [&inputs, &method, &role](const std::filesystem::path& path) {
                                            inputs.switchTo(method, &role, {path});
                                        });
                });
            }
        }
    }
    return menu;
}

void PartsDock::muteAllBut(const std::function<bool(int)>& heard) {
    if (!widget()->isEnabled() || !partsAreSounds_) {
        return;
    }
    Recipe recipe = engine_.document().recipe();
    for (Index part = 0; part < parts_.size(); ++part) {
        recipe.setMuted(parts_[part].id, !heard(static_cast<int>(part)));
    }
    engine_.document().edit(std::move(recipe), "muting");
    engine_.playback().chooseResult();
}

void PartsDock::listPartsOf(const SharedRun& run) {
    const int current = std::max(list_->currentRow(), 0);
    const std::vector<Part> former = std::exchange(parts_, run ? partsToList(*run) : std::vector<Part>());
    partsAreSounds_ = !run || run->facet<MadeOfParts>() != nullptr || parts_.empty();
    soundButtons_->setVisible(partsAreSounds_);
    list_->setToolTip(partsAreSounds_ ? "Clear a box to mute its part. Double-click a part to solo it." : "");
    // An edit makes a new run of the same parts, and they stay selected for the next.
    const bool areSame = std::ranges::equal(former, parts_, [](const Part& one, const Part& other) {
        return one.id == other.id && one.name == other.name && one.colour == other.colour;
    });
    if (!areSame) {
        list_->clear();
        for (const Part& part : parts_) {
            new QListWidgetItem(toQt(part.name), list_);
        }
        list_->setCurrentRow(std::min(current, list_->count() - 1), QItemSelectionModel::ClearAndSelect);
    }
    for (int row = 0; row < list_->count(); ++row) {
        list_->item(row)->setIcon(swatch(plotStyleOf(*this).colour(parts_[static_cast<Index>(row)].colour)));
    }
}

void PartsDock::showEditor() {
    const std::optional<FactorEditor> editor = editorOnShow(engine_);
    editor_->setVisible(editor.has_value());
    if (!editor) {
        editor_->setEnabled(false);
        return;
    }
    const QSignalBlocker quiet(list_);
    std::vector<Index> selected;
    for (Index row = 0; row < parts_.size(); ++row) {
        const std::vector<Index> own = listed_->as<Editable>().partsOfStem(row);
        QListWidgetItem* item = list_->item(static_cast<int>(row));
        item->setText(toQt(parts_[row].name) + describeStanding(*editor, own));
        if (item->isSelected()) {
            selected.insert(selected.end(), own.begin(), own.end());
        }
    }
    editor_->display(*editor, std::move(selected));
}

void PartsDock::refresh() {
    const Response* response = engine_.response();
    const QSignalBlocker quiet(list_);
    if (const SharedRun run = response == nullptr ? nullptr : response->prepared->run;
        std::exchange(listed_, run) != run) {
        listPartsOf(run);
    }
    // While other sounds are being loaded, the rows still name the old ones.
    widget()->setEnabled(response != nullptr && !response->comparing && !parts_.empty() &&
                         hasSameSounds(response->recipe, engine_.document().recipe()));
    for (int row = 0; partsAreSounds_ && row < list_->count(); ++row) {
        list_->item(row)->setCheckState(
            engine_.document().recipe().mutes(parts_[static_cast<Index>(row)].id) ? Qt::Unchecked : Qt::Checked);
    }
    showEditor();
}

} // namespace tessera::ui
