#pragma once

#include "ui/plot/PanelView.h"

class QMenu;

namespace tessera::ui {

class Workbench;

/// The plots, joined to the workbench: it shows the scene, and turns the mouse's wishes into changes of the document.
/// It adds its commands to `menu`.
class Stage : public PanelView {
public:
    Stage(Workbench& workbench, QMenu& menu);

    void setPlotStyle(const PlotStyle& style);

private:
    void refresh();
    void selectLoop(const std::string& link, Interval seconds, bool finished);

    Workbench& workbench_;
    PlotStyle style_;
};

} // namespace tessera::ui
