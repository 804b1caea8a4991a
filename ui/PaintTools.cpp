#include "ui/PaintTools.h"

#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {

PaintTools::PaintTools(Engine& engine, PanelView& plots, QMenu& menu) : engine_(engine), plots_(plots) {
    named(this, "Paint");
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(2);
    menu.addSeparator();
    row->addWidget(buttonFor(
        addTool(menu, "Brush", Qt::Key_B, "Drag over the activations to draw a diagonal.", PanelView::Tool::Brush)));
    row->addWidget(buttonFor(
        addTool(menu, "Eraser", Qt::Key_E, "Drag over the activations to clear a box.", PanelView::Tool::Eraser)));
    Document* document = &engine.document();
    remove_ = addCommand(menu, {"Remove Paint"},
                         [document] { document->edit(withoutPaint(document->recipe()), "removing the paint"); });
    connect(&plots, &PanelView::painted, this, &PaintTools::paint);
    connect(&engine, &Engine::responseChanged, this, &PaintTools::refresh);
    connect(document, &Document::changed, this, &PaintTools::refresh);
    connect(document, &Document::replaced, this, [&plots] { plots.setTool(PanelView::Tool::None); });
}

QAction* PaintTools::addTool(QMenu& menu, const QString& name, const QKeySequence& key, const QString& help,
                             PanelView::Tool tool) {
    QAction* action = addSwitch(menu, {name, key, name.toLower()}, false, [this, tool](bool on) {
        plots_.setTool(on ? tool : PanelView::Tool::None);
        refresh();
    });
    action->setToolTip(asTooltip(name + " (" + key.toString() + "). " + help));
    return tools_.emplace_back(action, tool).first;
}

bool PaintTools::hasCanvas() const {
    const Response* response = engine_.response();
    return response != nullptr && !response->comparing &&
           std::ranges::any_of(response->view, [](const Panel& panel) { return panel.canvas != nullptr; });
}

void PaintTools::paint(const Canvas& canvas, const Gesture& gesture) {
    Document& document = engine_.document();
    Recipe recipe = document.recipe();
    // While other sounds load, the picture is still that of the old ones.
    if (!hasCanvas() || withoutPaint(engine_.response()->recipe).inputs != withoutPaint(recipe).inputs) {
        return;
    }
    canvas.paint(gesture, recipe);
    if (recipe != document.recipe()) {
        engine_.setRunning(false);
        document.edit(std::move(recipe), gesture.erases ? "erasing" : "painting");
        document.setPosition(canvas.step);
    }
}

void PaintTools::refresh() {
    const bool possible = hasCanvas();
    if (!possible && plots_.tool() != PanelView::Tool::None) {
        plots_.setTool(PanelView::Tool::None);
    }
    for (const auto& [action, tool] : tools_) {
        action->setEnabled(possible);
        action->setChecked(plots_.tool() == tool);
    }
    setVisible(possible);
    const Recipe& recipe = engine_.document().recipe();
    remove_->setEnabled(withoutPaint(recipe) != recipe);
}

} // namespace tessera::ui
