#pragma once

#include "ui/plot/PanelView.h"

class QMenu;

namespace tessera::ui {

class Engine;

/// The plots, joined to the engine: it shows the response, and turns the mouse's requests into changes of the document.
/// It adds its commands to `menu`.
class Stage : public PanelView {
public:
    Stage(Engine& engine, QMenu& menu);

    void setPlotStyle(const PlotStyle& style);

private:
    void refresh();
    void selectLoop(const std::string& link, Interval seconds, bool finished);

    Engine& engine_;
    PlotStyle style_;
};

} // namespace tessera::ui
