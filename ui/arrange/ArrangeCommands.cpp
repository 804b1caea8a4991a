#include "ui/arrange/ArrangeCommands.h"

#include "ui/Strings.h"
#include "ui/arrange/Labels.h"
#include "ui/controls/Commands.h"

#include <QtWidgets>

namespace tessera::ui {

ArrangeCommands::ArrangeCommands(Arranger& arranger, QMenu& menu, QWidget& timeline)
    : QObject(&timeline), arranger_(arranger), timeline_(timeline) {
    addGrainCommands(menu);
    menu.addSeparator();
    addSectionCommands(menu);
    connect(&arranger, &Arranger::changed, this, &ArrangeCommands::enableCommands);
    enableCommands();
}

void ArrangeCommands::addGrainCommands(QMenu& menu) {
    static constexpr double nudgeSeconds = 0.01;
    ofPiece_ << addCommand(menu, {"Previous Grain", Qt::Key_BracketLeft}, [this] { arranger_.selectNeighbour(-1); })
             << addCommand(menu, {"Next Grain", Qt::Key_BracketRight}, [this] { arranger_.selectNeighbour(1); });
    hear_ = addCommand(menu, {"Hear the Grain", Qt::Key_H}, [this] { arranger_.hearGrain(); });
    pinned_ = addSwitch(menu, {"Pin the Grain", Qt::Key_P}, false, [this](bool on) { arranger_.setPinned(on); });
    ofGrain_ << pinned_
             << addCommand(menu, {"Move It Earlier", Qt::ALT | Qt::Key_Left},
                           [this] { arranger_.moveGrain(-nudgeSeconds); })
             << addCommand(menu, {"Move It Later", Qt::ALT | Qt::Key_Right},
                           [this] { arranger_.moveGrain(nudgeSeconds); })
             << addCommand(menu, {"Delete the Grain"}, [this] { arranger_.deleteGrain(); })
             << addCommand(menu, {"Ban It Everywhere"}, [this] { arranger_.banGrain(); });
    onDeleteKey(timeline_, [this] {
        if (arranger_.grain()) {
            arranger_.deleteGrain();
        } else if (arranger_.section() != nullptr) {
            arranger_.removeSection(arranger_.section()->id);
        }
    });
}

void ArrangeCommands::addSectionCommands(QMenu& menu) {
    ofPiece_ << addCommand(menu, {"Start a Section at the Playhead", Qt::Key_S},
                           [this] { arranger_.splitAt(arranger_.playheadSeconds()); });
    fromSelection_ = addCommand(menu, {"Make a Section of the Selection", Qt::SHIFT | Qt::Key_S}, [this] {
        if (const std::optional<Interval> selected = arranger_.engine().document().view().loop) {
            arranger_.makeSectionOf(*selected);
        }
    });
    locked_ = addSwitch(menu, {"Lock the Section"}, false, [this](bool on) {
        arranger_.changeSection(
            arranger_.section()->id, [on](Section& section) { section.locked = on; }, on ? "the lock" : "unlocking");
    });
    ofSection_ << locked_ << addCommand(menu, {"Remove the Section"}, [this] {
        arranger_.removeSection(arranger_.section()->id);
    });
    menu.addSeparator();
    ofPiece_ << addCommand(menu, {"Set the Curve at the Playhead…"}, [this] { askForCurvePoint(); });
    solve_ = addCommand(menu, {"Solve Again"}, [this] { arranger_.solveAgain(); });
    ofPiece_ << solve_;
}

void ArrangeCommands::askForCurvePoint() {
    const Parameter& drawn = curveParameterOf(arranger_.engine().method());
    const double seconds = arranger_.playheadSeconds();
    const std::vector<CurvePoint> curve = arranger_.recipe().piece.curve;
    const double before = curve.empty() ? arranger_.recipe().settings.number(drawn.key) : curveAt(curve, seconds);
    bool accepted = false;
    const double value =
        QInputDialog::getDouble(&timeline_, "Set the Curve", toQt(drawn.label) + " at " + clockText(seconds), before,
                                drawn.range.low, drawn.range.high, 2, &accepted, {}, drawn.range.length() / 20);
    if (accepted) {
        arranger_.setCurve(withPoint(curve, {seconds, value}));
    }
}

void ArrangeCommands::enableCommands() {
    const bool hasGrains = arranger_.kept() != nullptr;
    const SharedGrain& grain = arranger_.grain();
    const Section* section = arranger_.section();
    for (const auto& [actions, enabled] :
         {std::pair(&ofPiece_, hasGrains), std::pair(&ofGrain_, grain && !arranger_.isLocked(*grain)),
          std::pair(&ofSection_, hasGrains && section != nullptr)}) {
        for (QAction* action : *actions) {
            action->setEnabled(enabled);
        }
    }
    hear_->setEnabled(grain != nullptr);
    fromSelection_->setEnabled(hasGrains && arranger_.engine().document().view().loop);
    pinned_->setChecked(grain && grain->pinned);
    locked_->setChecked(section != nullptr && section->locked);
    solve_->setText(section == nullptr ? "Solve All Again" : "Solve the Section Again");
}

void ArrangeCommands::showContextMenu(const QPoint& globalPlace, double seconds) {
    QMenu menu(&timeline_);
    if (arranger_.grain()) {
        menu.addAction(hear_);
        menu.addActions(ofGrain_);
    } else {
        menu.addAction("Start a Section Here", this, [this, seconds] { arranger_.splitAt(seconds); });
        menu.addAction(fromSelection_);
        menu.addActions(ofSection_);
        menu.addAction(solve_);
    }
    menu.exec(globalPlace);
}

} // namespace tessera::ui
