#include "ui/docks/PartsDock.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"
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

} // namespace

PartsDock::PartsDock(Engine& engine, ExportActions& exports, InputActions& inputs)
    : QDockWidget("Parts"), engine_(engine), exports_(exports), list_(named(new QListWidget, "Part list")) {
    named(this, "Parts");
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    list_->setTextElideMode(Qt::ElideMiddle);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setFocusPolicy(Qt::TabFocus);
    list_->setToolTip("Clear a box to mute its part. Double-click a part to solo it.");
    const auto solo = [this] { muteAllBut([this](int row) { return list_->item(row)->isSelected(); }); };
    QPushButton* send = pushButton("Send on as", this, [] {});
    send->setMenu(sendMenu(inputs));

    setWidget(new QWidget);
    auto* grid = new QGridLayout(widget());
    grid->addWidget(list_, 0, 0, 1, 2);
    grid->addWidget(pushButton("Solo", this, solo), 1, 0);
    grid->addWidget(pushButton("Hear all", this, [this] { muteAllBut([](int /*row*/) { return true; }); }), 1, 1);
    grid->addWidget(send, 2, 0);
    grid->addWidget(pushButton("Export stems…", this, [this] { exports_.exportStems(); }), 2, 1);
    connect(list_, &QListWidget::itemDoubleClicked, this, solo);
    connect(list_, &QListWidget::itemChanged, this,
            [this] { muteAllBut([this](int row) { return list_->item(row)->checkState() == Qt::Checked; }); });
    connect(&engine, &Engine::responseChanged, this, &PartsDock::refresh);
    connect(&engine.document(), &Document::changed, this, &PartsDock::refresh);
    refresh();
}

QMenu* PartsDock::sendMenu(InputActions& inputs) {
    auto* menu = new QMenu(this);
    for (const Method& method : engine_.catalogue().methods) {
        for (const InputRole& role : method.inputs) {
            if (role.required) {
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
    if (!widget()->isEnabled()) {
        return;
    }
    Recipe recipe = engine_.document().recipe();
    for (Index part = 0; part < parts_.size(); ++part) {
        recipe.setMuted(parts_[part].id, !heard(static_cast<int>(part)));
    }
    engine_.document().edit(std::move(recipe), "muting");
    engine_.playback().chooseResult();
}

void PartsDock::refresh() {
    const Response* response = engine_.response();
    const QSignalBlocker quiet(list_);
    if (const SharedRun run = response == nullptr ? nullptr : response->prepared->run;
        std::exchange(listed_, run) != run) {
        const int current = std::max(list_->currentRow(), 0);
        list_->clear();
        const MadeOfParts* whole = run ? run->facet<MadeOfParts>() : nullptr;
        parts_ = whole == nullptr ? std::vector<Part>() : whole->parts();
        for (const Part& part : parts_) {
            new QListWidgetItem(swatch(plotStyleOf(*this).colour(part.colour)), toQt(part.name), list_);
        }
        list_->setCurrentRow(std::min(current, list_->count() - 1), QItemSelectionModel::ClearAndSelect);
    }
    // While other sounds are being loaded, the rows still name the old ones.
    widget()->setEnabled(response != nullptr && !response->comparing && !parts_.empty() &&
                         hasSameSounds(response->recipe, engine_.document().recipe()));
    for (int row = 0; row < list_->count(); ++row) {
        list_->item(row)->setCheckState(
            engine_.document().recipe().mutes(parts_[static_cast<Index>(row)].id) ? Qt::Unchecked : Qt::Checked);
    }
}

} // namespace tessera::ui
