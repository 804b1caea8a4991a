#pragma once

#include "ui/plot/Margins.h"
#include "ui/plot/Projection.h"
#include "ui/plot/StyledView.h"

#include <qcustomplot.h>

namespace tessera::ui {

/// Draws a picture, with one of QCustomPlot's axis rectangles for each panel. It takes no input.
class PanelGrid : public QCustomPlot {
public:
    explicit PanelGrid(QWidget* parent = nullptr);

    [[nodiscard]] const StyledView& styledView() const { return styled_; }
    void setStyledView(StyledView styled);
    /// Redraws only the playheads and what follows them.
    void setPlayheads(Playheads playheads);
    /// The stroke under the mouse, which is drawn over the panel that has a canvas.
    void setSketch(std::vector<Mark> marks);
    /// What the mouse lights up, by the ids of panels.
    void setLitMarks(std::multimap<std::string, Mark> marks);

    [[nodiscard]] Projection projectionOf(Index panel) const;
    /// The panel whose plotting area or margins hold `pixel`.
    [[nodiscard]] std::optional<Index> panelAt(QPointF pixel) const;

    /// Paints the picture as a figure of `size`, with heat maps at `imageScale` pixels for each of its units.
    void paintFigure(QCPPainter& painter, QSize size, double imageScale);

protected:
    void updateLayout() override;

private:
    /// A heat map's image, and what it was made from.
    struct CachedImage {
        std::shared_ptr<const Raster> raster;
        std::tuple<double, Projection, PlotStyle, double> key;
        QImage image;
    };

    [[nodiscard]] Span spanOf(const Axis& axis) const;
    /// One size for the panels that differ only by rounding, so that they get the same ticks.
    [[nodiscard]] QSizeF sharedSizeOf(Index panel) const;
    void setUpAxis(QCPAxis& drawn, const Axis& axis, const Frame& frame, double pixels) const;
    void drawContents(QPainter& painter);
    void drawHeatMap(QPainter& painter, Index panel, const HeatMap& map);
    void drawOverlay(QPainter& painter) const;

    StyledView styled_;
    std::vector<Mark> sketch_;
    std::multimap<std::string, Mark> lit_;
    std::vector<Frame> frames_;
    QCPLayoutInset* places_;
    std::vector<QCPAxisRect*> rects_;
    std::vector<CachedImage> images_;
    /// Set while a figure is painted.
    std::optional<double> figureImageScale_;
};

} // namespace tessera::ui
