#include "ui/arrange/MarksPanel.h"

#include "ui/Strings.h"
#include "ui/arrange/Labels.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

MarksPanel::MarksPanel(Arranger& arranger)
    : arranger_(arranger), list_(named(new QListWidget, "Bans and favours")),
      takeBack_(pushButton("Take back", this, [this] { takeBack(); })) {
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setTextElideMode(Qt::ElideMiddle);
    onDeleteKey(*list_, [this] { takeBack(); });
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setSpacing(4);
    grid->addWidget(headingLabel("Bans and favours"), 0, 0);
    grid->addWidget(takeBack_, 0, 1, Qt::AlignRight);
    grid->addWidget(list_, 1, 0, 1, 2);
    connect(list_, &QListWidget::currentRowChanged, this, [this](int row) { takeBack_->setEnabled(row >= 0); });
    connect(&arranger, &Arranger::changed, this, &MarksPanel::refresh);
    hide();
}

void MarksPanel::addMarksOf(const SoundPlace& place, const QString& name, std::vector<Interval> Edit::*marks,
                            const QString& kind) {
    const Edit edit = arranger_.recipe().editOf(place);
    for (const Interval& stretch : edit.*marks) {
        const auto remove = [place, marks, stretch](Recipe& recipe) {
            Edit own = recipe.editOf(place);
            std::erase(own.*marks, stretch);
            recipe.setEdit(place, own);
        };
        const std::string seconds =
            join(formatFixed(std::max(stretch.low, 0.0), 1), "–", formatFixed(stretch.high, 1), " s");
        entries_.push_back({kind + ": " + name + ", " + toQt(seconds),
                            [this, remove, kind] { arranger_.edit(remove, "taking back a " + kind.toLower()); }});
    }
}

void MarksPanel::refresh() {
    entries_.clear();
    if (const SharedKeptGrains& kept = arranger_.kept()) {
        const std::string& role = sourceRoleOf(arranger_.engine().method());
        const std::vector<Input> inputs = arranger_.recipe().inputsOf(role);
        for (Index number = 0; number < inputs.size(); ++number) {
            for (const auto& [member, edit] : inputs[number].edits) {
                const QString name = toQt(onOneLine(member.empty() ? inputs[number].name() : Input{member}.name()));
                addMarksOf({role, number, member}, name, &Edit::banned, "Ban");
                addMarksOf({role, number, member}, name, &Edit::favoured, "Favour");
            }
        }
        for (Index number = 0; number < kept->rejections.size(); ++number) {
            const Rejection& rejection = kept->rejections[number];
            entries_.push_back(
                {"Not at " + clockText(rejection.seconds.low) + ": " + nameOfSound(*kept, rejection.sound),
                 [this, number] { arranger_.takeBackRejection(number); }});
        }
    }
    QStringList texts;
    std::ranges::transform(entries_, std::back_inserter(texts), &Entry::text);
    if (std::exchange(listed_, texts) != texts) {
        list_->clear();
        list_->addItems(texts);
        for (int row = 0; row < list_->count(); ++row) {
            list_->item(row)->setToolTip(asTooltip(texts[row]));
        }
    }
    list_->setFixedHeight(std::clamp(list_->count(), 1, 3) * list_->sizeHintForRow(0) + 4 * list_->frameWidth());
    takeBack_->setEnabled(list_->currentRow() >= 0);
    setVisible(!entries_.empty());
}

void MarksPanel::takeBack() {
    if (list_->currentRow() >= 0) {
        // A copy, since the edit lists the entries anew.
        const Entry entry = entries_.at(static_cast<Index>(list_->currentRow()));
        entry.takeBack();
    }
}

} // namespace tessera::ui
