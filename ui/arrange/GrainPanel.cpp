#include "ui/arrange/GrainPanel.h"

#include "ui/Strings.h"
#include "ui/arrange/Labels.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

GrainPanel::GrainPanel(Arranger& arranger)
    : arranger_(arranger), name_(named(wrappingLabel(plainLabel()), "Grain's sound")),
      origin_(named(wrappingLabel(faintLabel()), "Grain's origin")),
      locked_(wrappingLabel(faintLabel("It is heard in a locked section, so it cannot be changed."))),
      levelText_(faintLabel()), alternativesText_(faintLabel()),
      level_(named(new QSlider(Qt::Horizontal), "Grain level")),
      pinned_(checkBox("Pinned", this, [this](bool on) { arranger_.setPinned(on); })),
      alone_(checkBox("Plays alone", this, [this](bool on) { arranger_.setAlone(on); })),
      alternatives_(named(new QListWidget, "Next best")), swap_(pushButton("Swap", this, [this] { swap(); })),
      editors_(makeEditors()) {
    auto* head = new QHBoxLayout;
    head->addWidget(headingLabel("This grain"), 1);
    head->addWidget(iconButton("play", "Hear this grain", this, [this] { arranger_.hearGrain(); }));
    head->addWidget(iconButton("close", "Back to the settings", this, [this] { arranger_.selectGrain(nullptr); }));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addLayout(head);
    for (QLabel* label : {name_, origin_, locked_}) {
        column->addWidget(label);
    }
    column->addWidget(editors_);
    column->addStretch();
    connect(&arranger, &Arranger::changed, this, &GrainPanel::refresh);
    connect(&arranger, &Arranger::alternativesChanged, this, &GrainPanel::listAlternatives);
    refresh();
}

QWidget* GrainPanel::makeEditors() {
    level_->setRange(static_cast<int>(KeptGrain::offDb), static_cast<int>(KeptGrain::loudestDb));
    level_->setPageStep(3);
    level_->setToolTip("All the way down leaves a silence.");
    pinned_->setToolTip("Solving again leaves a pinned grain where it is.");
    alone_->setToolTip("No other grain plays under it.");
    alternatives_->setToolTip("Click one to hear it.");
    alternatives_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    alternatives_->setSpacing(3);
    alternatives_->setTextElideMode(Qt::ElideMiddle);
    alternatives_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    connect(level_, &QSlider::valueChanged, this, [this](int levelDb) { arranger_.setLevel(levelDb); });
    connect(alternatives_, &QListWidget::currentRowChanged, this, [this](int row) { swap_->setEnabled(row >= 0); });
    connect(alternatives_, &QListWidget::clicked, this, [this](const QModelIndex& alternative) {
        arranger_.hearAlternative(static_cast<Index>(alternative.row()));
    });
    connect(alternatives_, &QListWidget::doubleClicked, this, &GrainPanel::swap);
    QPushButton* remove = pushButton("Delete", this, [this] { arranger_.deleteGrain(); });
    remove->setToolTip("The next best takes its place.");
    QPushButton* ban = pushButton("Ban", this, [this] { arranger_.banGrain(); });
    ban->setToolTip("Removes this stretch of the sound from the whole piece.");

    auto* editors = new QWidget;
    auto* grid = new QGridLayout(editors);
    grid->setContentsMargins(0, 6, 0, 0);
    grid->addWidget(plainLabel("Level"), 0, 0);
    grid->addWidget(levelText_, 0, 1, Qt::AlignRight);
    grid->addWidget(level_, 1, 0, 1, 2);
    grid->addWidget(pinned_, 2, 0);
    grid->addWidget(alone_, 2, 1);
    grid->addWidget(remove, 3, 0);
    grid->addWidget(ban, 3, 1);
    grid->setRowMinimumHeight(4, 4);
    grid->addWidget(headingLabel("Next best"), 5, 0);
    grid->addWidget(alternativesText_, 5, 1, Qt::AlignRight);
    grid->addWidget(alternatives_, 6, 0, 1, 2);
    grid->addWidget(swap_, 7, 0, 1, 2);
    return editors;
}

void GrainPanel::refresh() {
    const SharedGrain& kept = arranger_.grain();
    setVisible(kept != nullptr);
    if (!kept) {
        return;
    }
    const Interval seconds = soundingSecondsOf(kept->grain);
    name_->setText(breakable(nameOfSound(*arranger_.kept(), kept->grain.sound)));
    origin_->setText(originText(kept->grain) + "\nat " + clockText(seconds.low, 2) + " for " +
                     toQt(formatDuration(seconds.length())));
    locked_->setVisible(arranger_.isLocked(*kept));
    editors_->setEnabled(!arranger_.isLocked(*kept));
    const QSignalBlocker quiet(level_);
    level_->setValue(qRound(kept->levelDb));
    levelText_->setText(kept->levelDb > KeptGrain::offDb ? signedText(kept->levelDb) + " dB" : "off");
    pinned_->setChecked(kept->pinned);
    alone_->setChecked(kept->pinned && kept->alone);
    listAlternatives();
}

void GrainPanel::listAlternatives() {
    const std::vector<Alternative>& alternatives = arranger_.alternatives();
    if (std::ssize(alternatives) < alternatives_->count()) {
        alternatives_->clear();
    }
    for (auto number = static_cast<Index>(alternatives_->count()); number < alternatives.size(); ++number) {
        const Grain& grain = alternatives[number].leader->grain;
        const QString more = alternatives[number].grains.size() > 1
                                 ? QString(" and %1 more").arg(alternatives[number].grains.size() - 1)
                                 : "";
        alternatives_->addItem(nameOfSound(*alternatives[number].swapped, grain.sound) + more + "\n" +
                               originText(grain));
    }
    alternatives_->setMinimumHeight(10 * fontMetrics().height() + 44);
    alternativesText_->setText(alternatives.empty() ? "none" : "");
    if (arranger_.isSeekingAlternatives()) {
        alternativesText_->setText("searching…");
    }
    swap_->setEnabled(alternatives_->currentRow() >= 0);
}

void GrainPanel::swap() {
    if (alternatives_->currentRow() >= 0) {
        arranger_.swapFor(static_cast<Index>(alternatives_->currentRow()));
    }
}

} // namespace tessera::ui
