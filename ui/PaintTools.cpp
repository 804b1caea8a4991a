#include "ui/PaintTools.h"

#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"
#include "ui/docks/FactorEditing.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

QString helpOn(PanelView::Tool tool, bool onFactors) {
    if (tool == PanelView::Tool::Brush) {
        return onFactors ? "Click or drag over W or H to raise cells to their part's largest."
                         : "Drag over the activations to draw a diagonal.";
    }
    return onFactors ? "Click or drag over W or H to set cells to zero." : "Drag over the activations to clear a box.";
}

} // namespace

PaintTools::PaintTools(Engine& engine, PanelView& plots, QMenu& menu) : engine_(engine), plots_(plots) {
    named(this, "Paint");
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(2);
    menu.addSeparator();
    row->addWidget(buttonFor(addTool(menu, "Brush", Qt::Key_B, PanelView::Tool::Brush)));
    row->addWidget(buttonFor(addTool(menu, "Eraser", Qt::Key_E, PanelView::Tool::Eraser)));
    Document* document = &engine.document();
    remove_ = addCommand(menu, {"Remove Paint"},
                         [document] { document->edit(withoutPaint(document->recipe()), "removing the paint"); });
    connect(&plots, &PanelView::painted, this, &PaintTools::paint);
    connect(&engine, &Engine::responseChanged, this, &PaintTools::refresh);
    connect(document, &Document::changed, this, &PaintTools::refresh);
    connect(document, &Document::replaced, this, [&plots] { plots.setTool(PanelView::Tool::None); });
}

QAction* PaintTools::addTool(QMenu& menu, const QString& name, const QKeySequence& key, PanelView::Tool tool) {
    QAction* action = addSwitch(menu, {name, key, name.toLower()}, false, [this, tool](bool on) {
        plots_.setTool(on ? tool : PanelView::Tool::None);
        refresh();
    });
    return tools_.emplace_back(action, tool).first;
}

bool PaintTools::hasCanvas() const {
    const Response* response = engine_.response();
    return response != nullptr && !response->comparing &&
           std::ranges::any_of(response->view, [](const Panel& panel) { return panel.canvas != nullptr; });
}

void PaintTools::paint(const Canvas& canvas, const Gesture& gesture) {
    if (engine_.showsDocumentsInputs()) {
        Recipe recipe = engine_.document().recipe();
        canvas.paint(gesture, recipe);
        commitAtStep(engine_, std::move(recipe), Bookmark(canvas.step), gesture.erases ? "erasing" : "painting");
    }
}

void PaintTools::refresh() {
    const bool possible = hasCanvas();
    if (!possible && plots_.tool() != PanelView::Tool::None) {
        plots_.setTool(PanelView::Tool::None);
    }
    const bool onFactors = possible && engine_.response()->run().facet<Editable>() != nullptr;
    for (const auto& [action, tool] : tools_) {
        action->setToolTip(
            asTooltip(action->text() + " (" + action->shortcut().toString() + "). " + helpOn(tool, onFactors)));
        action->setEnabled(possible);
        action->setChecked(plots_.tool() == tool);
    }
    setVisible(possible);
    const Recipe& recipe = engine_.document().recipe();
    remove_->setText(onFactors ? "Remove Edits of W and H" : "Remove Paint");
    remove_->setEnabled(withoutPaint(recipe) != recipe);
}

} // namespace tessera::ui
