#pragma once

#include "ui/plot/PanelView.h"

class QMenu;

namespace tessera::ui {

class Engine;

/// The plots, joined to the engine: it shows the response, and turns the mouse's requests into changes of the document.
/// It adds its commands to `menu`.
class Stage : public PanelView {
    Q_OBJECT

public:
    Stage(Engine& engine, QMenu& menu);

    void setPlotStyle(const PlotStyle& style);

    /// All the panels that there are, whichever of them are on show.
    [[nodiscard]] const View& wholeView() const;

signals:
    void refreshed();
    /// A zoom command has come while the plots are hidden. The factor is what the span on show should grow by.
    void zoomCommanded(double factor);

private:
    /// An infinite factor shows all.
    void zoom(double factor);
    void refresh();
    void selectLoop(const std::string& link, Interval seconds, bool finished);

    Engine& engine_;
    PlotStyle style_;
    /// The state that the plots were last drawn for.
    ViewState shown_;
};

} // namespace tessera::ui
