#pragma once

#include "ui/plot/PanelView.h"

class QAction;
class QMenu;

namespace tessera::ui {

class Engine;

/// The brush and the eraser: their commands, their two buttons, and the edit that a stroke makes. The buttons are on
/// show only while there is something to paint on.
class PaintTools : public QWidget {
public:
    PaintTools(Engine& engine, PanelView& plots, QMenu& menu);

private:
    QAction* addTool(QMenu& menu, const QString& name, const QKeySequence& key, PanelView::Tool tool);
    [[nodiscard]] bool hasCanvas() const;
    void paint(const Canvas& canvas, const Gesture& gesture);
    void refresh();

    Engine& engine_;
    PanelView& plots_;
    std::vector<std::pair<QAction*, PanelView::Tool>> tools_;
    QAction* remove_ = nullptr;
};

} // namespace tessera::ui
