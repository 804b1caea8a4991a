#include "ui/docks/InspectorDock.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

CellGrid* gridOf(Excerpt Inspection::*matrix, const QString& name, Engine& engine, CellEditor& editor) {
    return named(new CellGrid(
                     matrix,
                     [&engine](Pick pick) {
                         pick.panel =
                             pick.panel.empty() ? engine.document().view().pick.value_or(pick).panel : pick.panel;
                         engine.document().changeView([&pick](ViewState& view) { view.pick = pick; });
                     },
                     [&editor](const QString& text) { editor.beginTyping(text); }),
                 name);
}

} // namespace

InspectorDock::InspectorDock(Engine& engine)
    : QDockWidget("Inspector"), engine_(engine), details_(new QWidget), invitation_(new QWidget),
      title_(named(headingLabel(), "Inspected cell")), editor_(new CellEditor(engine)),
      beforeHeading_(faintLabel("Before this step")),
      before_(gridOf(&Inspection::before, "Cells before", engine, *editor_)), afterHeading_(faintLabel("After it")),
      after_(gridOf(&Inspection::after, "Cells after", engine, *editor_)), legend_(new QLabel),
      working_(named(plainLabel(), "Arithmetic")), soundName_(named(faintLabel(), "Picked sound")),
      actions_(new QGridLayout) {
    named(this, "Inspector");
    working_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    auto* column = new QVBoxLayout(details_);
    column->setContentsMargins({});
    column->setSpacing(4);
    for (QWidget* widget : std::array<QWidget*, 9>{title_, working_, editor_, soundName_, beforeHeading_, before_,
                                                   afterHeading_, after_, legend_}) {
        column->addWidget(widget);
    }
    column->insertLayout(column->indexOf(soundName_) + 1, actions_);
    QLabel* hint = faintLabel("Click a cell of the activations to see why it has its value, and what it belongs to.");
    auto* invitationColumn = new QVBoxLayout(invitation_);
    invitationColumn->addWidget(hint);
    invitationColumn->addWidget(pushButton("Pick the largest cell", this, [this] { pickLargest(); }));
    for (QLabel* label : {hint, title_, legend_, working_, soundName_}) {
        wrappingLabel(label);
    }
    auto* area = new QScrollArea;
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setWidgetResizable(true);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setWidget(new QWidget);
    auto* whole = new QVBoxLayout(area->widget());
    whole->addWidget(invitation_);
    whole->addWidget(details_);
    whole->addStretch();
    setWidget(area);
    connect(&engine, &Engine::responseChanged, this, &InspectorDock::refresh);
    refresh();
}

void InspectorDock::pickLargest() {
    const Response* response = engine_.response();
    for (const Panel& panel : response == nullptr ? View() : response->view) {
        if (panel.inspectable && panel.map && panel.role == Role::Activations) {
            const Raster& raster = *panel.map->raster;
            const Pick pick{panel.id, raster.largestIn({0, raster.rows()}, {0, raster.columns()})};
            engine_.document().changeView([&pick](ViewState& view) { view.pick = pick; });
        }
    }
}

void InspectorDock::refresh() {
    const Response* response = engine_.response();
    const Inspection* inspection = response != nullptr && response->inspection ? &*response->inspection : nullptr;
    invitation_->setVisible(inspection == nullptr);
    details_->setVisible(inspection != nullptr);
    // Its controls still hold the last cell, which the run on show may lack.
    details_->setEnabled(inspection != nullptr);
    if (inspection == nullptr) {
        return;
    }
    // A pick that shows in the plots, or that was meant to sound, needs no dock.
    if (isHidden() && inspection->panels.empty() && !(inspection->soundsAtOnce && inspection->after.empty()) &&
        engine_.document().view().pick) {
        show();
        raise();
    }
    title_->setText(toQt(inspection->title));
    for (QWidget* widget : std::array<QWidget*, 3>{beforeHeading_, before_, afterHeading_}) {
        widget->setVisible(!inspection->before.empty());
    }
    after_->setVisible(!inspection->after.empty());
    before_->display(*inspection);
    after_->display(*inspection);
    QString legend;
    for (const Outline& outline : inspection->outlines) {
        legend +=
            QString("<font color=%1>■</font>&nbsp;%2&nbsp; ")
                .arg(plotStyleOf(*this).colour(outline.key.colour).name(), toQt(outline.key.name).toHtmlEscaped());
    }
    legend_->setText(legend);
    QStringList lines;
    std::ranges::transform(inspection->working, std::back_inserter(lines), toQt);
    working_->setText(lines.join('\n'));
    soundName_->setText(toQt(inspection->soundName));
    editor_->display(*inspection);
    showActions(*inspection);
}

void InspectorDock::showActions(const Inspection& inspection) {
    const Response* response = engine_.response();
    clearLayout(*actions_);
    const auto add = [this](QPushButton* button) {
        actions_->addWidget(button, actions_->count() / 2, actions_->count() % 2);
    };
    if (inspection.sound) {
        add(pushButton("Hear it alone", this,
                       [this, run = response->prepared, sound = inspection.sound] { engine_.audition(sound); }));
    }
    for (const Inspection::Suggestion& suggestion : inspection.suggestions) {
        add(pushButton(toQt(suggestion.label), this, [this, suggestion, recipe = response->prepared->recipe]() mutable {
            suggestion.apply(recipe);
            engine_.document().edit(recipe, "“" + toQt(suggestion.label) + "”");
        }));
    }
}

void InspectorDock::closeEvent(QCloseEvent* event) {
    engine_.document().changeView([](ViewState& view) { view.pick.reset(); });
    QDockWidget::closeEvent(event);
}

} // namespace tessera::ui
