#include "ui/compare/ComparisonActions.h"

#include "core/compare/SweepRun.h"
#include "core/run/ComparisonChoices.h"
#include "core/storage/files/OutputFile.h"
#include "ui/FileDialogs.h"
#include "ui/Strings.h"
#include "ui/compare/SweepDialog.h"
#include "ui/controls/Commands.h"
#include "ui/export/Exporter.h"
#include "ui/plot/PanelView.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {

ComparisonActions::ComparisonActions(Engine& engine, PanelView& plots, Exporter& exporter, FileDialogs& dialogs)
    : engine_(engine), plots_(plots), exporter_(exporter), dialogs_(dialogs) {
    plots.installEventFilter(this);
    connect(&engine.document(), &Document::replaced, this, [this] {
        leftSweep_.clear();
        awaitsVerdict_ = false;
    });
    connect(&engine.document(), &Document::changed, this, &ComparisonActions::followDocument);
    // The engine is in the middle of a change when it signals.
    connect(&engine, &Engine::activityChanged, this, &ComparisonActions::goToDeparture, Qt::QueuedConnection);
}

void ComparisonActions::addTo(QMenu& menu) {
    addCommand(menu, {"Sweep a Setting…", Qt::CTRL | Qt::SHIFT | Qt::Key_B}, [this] { askForSweep(); });
    addCommand(menu, {"Check My Code…"}, [this] { askForCheck(); });
}

void ComparisonActions::askForSweep() {
    const Comparison& shown = engine_.document().view().compared;
    SweepDialog dialog(engine_, shown.sweep ? shown.sweep : leftSweep_.sweep, plots_.window());
    if (const std::optional<Sweep> sweep = dialog.ask()) {
        begin({.sweep = sweep});
        engine_.document().setPosition({});
    }
}

void ComparisonActions::askForCheck() {
    // Files with no number are of the step that was on show when the user asked.
    engine_.setRunning(false);
    CodeCheck check{.position = engine_.document().project().position};
    check.files = dialogs_.askToOpen("Check My Code: choose your W and H, such as W3.npy and H3.csv for iteration 3",
                                     "Matrices (*.npy *.csv *.tsv *.txt);;All files (*)", true);
    if (!check.files.empty()) {
        begin({.check = check});
        checkAgain();
    }
}

void ComparisonActions::begin(Comparison comparison) {
    engine_.setRunning(false);
    engine_.document().changeView([&comparison](ViewState& view) {
        view.arranging = false;
        view.compared = std::move(comparison);
    });
}

void ComparisonActions::checkAgain() {
    engine_.readAgain();
    awaitsVerdict_ = true;
}

void ComparisonActions::goToDeparture() {
    const SharedResponse response = engine_.finalResponse();
    if (!response || !std::exchange(awaitsVerdict_, false)) {
        return;
    }
    if (const auto* comparing = response->run().facet<Comparing>(); comparing != nullptr && comparing->departure()) {
        engine_.goTo(*comparing->departure());
    }
}

void ComparisonActions::openRun(Index run) {
    Document& document = engine_.document();
    const Comparison left = document.view().compared;
    const Sweep& sweep = left.sweep.value();
    document.editOnce(withSweptValue(document.recipe(), engine_.method(), sweep.setting, sweep.values.at(run)),
                      "opening a run");
    document.compare({});
    leftSweep_ = left;
    leftMethod_ = document.recipe().method;
    emit changed();
}

void ComparisonActions::goBackToSweep() {
    begin(leftSweep_);
}

void ComparisonActions::end() {
    leftSweep_.clear();
    engine_.document().compare({});
}

void ComparisonActions::followDocument() {
    const Document& document = engine_.document();
    if (!document.view().compared.empty() || document.recipe().method != leftMethod_) {
        leftSweep_.clear();
    }
    emit changed();
}

bool ComparisonActions::hasTable() const {
    const SharedResponse response = engine_.finalResponse();
    return response && response->comparing;
}

void ComparisonActions::exportTable() {
    const SharedResponse response = engine_.finalResponse();
    const auto choice = hasTable() ? dialogs_.askToSave("Export Table", "runs", {{"CSV", ".csv"}}) : std::nullopt;
    if (choice) {
        exporter_.writeFrom(Draft(*response), choice->path, [path = choice->path](const Snapshot& snapshot) {
            writeAtomically(path, {snapshot.run().as<Comparing>().table(snapshot)});
        });
    }
}

std::optional<Index> ComparisonActions::runAt(QPointF pixel) const {
    const std::optional<Sweep>& sweep = engine_.document().view().compared.sweep;
    const Panel* panel = plots_.panelAt(pixel);
    for (Index run = 0; sweep && panel != nullptr && run < sweep->values.size(); ++run) {
        if (panel->id == compare::panelOfRun(run)) {
            return run;
        }
    }
    return std::nullopt;
}

bool ComparisonActions::eventFilter(QObject* /*watched*/, QEvent* event) {
    const bool isPress = event->type() == QEvent::MouseButtonPress;
    if (!isPress && event->type() != QEvent::MouseButtonRelease) {
        return false;
    }
    const auto* mouse = static_cast<QMouseEvent*>(event);
    constexpr double leastDragPixels = 5;
    if (isPress) {
        pressedAt_ = mouse->position();
    } else if (const std::optional<Index> run = runAt(mouse->position());
               run && mouse->button() == Qt::LeftButton &&
               (mouse->position() - pressedAt_).manhattanLength() < leastDragPixels) {
        openRun(*run);
    }
    return false;
}

} // namespace tessera::ui
