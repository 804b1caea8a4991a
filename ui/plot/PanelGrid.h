#pragma once

#include "ui/plot/PlotLayout.h"
#include "ui/plot/Projection.h"
#include "ui/plot/StyledView.h"

#include <qcustomplot.h>

namespace tessera::ui {

/// Draws a picture, with one of QCustomPlot's axis rectangles for each panel, where its PlotLayout puts them.
/// It takes no input.
class PanelGrid : public QCustomPlot {
public:
    explicit PanelGrid(QWidget* parent = nullptr);

    [[nodiscard]] const StyledView& styledView() const { return styled_; }
    void setStyledView(StyledView styled);
    /// Redraws only the playheads and what follows them.
    void setPlayheads(Playheads playheads);
    /// What the mouse lights up or is painting, by the ids of panels.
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
        std::tuple<double, MapScale, Projection, PlotStyle, double> key;
        QImage image;
    };

    [[nodiscard]] Medium medium() const { return figureImageScale_ ? Medium::Paper : Medium::Screen; }
    void setUpAxis(QCPAxis& drawn, const std::vector<double>& ticks, bool visible) const;
    void drawContents(QPainter& painter);
    void drawHeatMap(QPainter& painter, Index panel, const HeatMap& map);
    void drawOverlay(QPainter& painter) const;

    StyledView styled_;
    std::multimap<std::string, Mark> lit_;
    PlotLayout layout_;
    /// What the layout is for. Empty once the picture has changed.
    std::optional<std::pair<QSize, Medium>> laidOutFor_;
    QCPLayoutInset* places_;
    std::vector<QCPAxisRect*> rects_;
    std::vector<CachedImage> images_;
    /// Set while a figure is painted.
    std::optional<double> figureImageScale_;
};

} // namespace tessera::ui
