#include "ui/plot/PanelGrid.h"

#include "ui/plot/ColourBar.h"
#include "ui/plot/HeatMapImage.h"
#include "ui/plot/PlotLabels.h"
#include "ui/plot/Shapes.h"

namespace tessera::ui {
namespace {

/// Lets a function draw on one of QCustomPlot's layers.
class Drawing : public QCPLayerable {
public:
    Drawing(QCustomPlot* plot, const QString& layerName, std::function<void(QPainter&)> paint)
        : QCPLayerable(plot, layerName), paint_(std::move(paint)) {
        setParent(plot);
    }

protected:
    void applyDefaultAntialiasingHint(QCPPainter* /*painter*/) const override {}

    void draw(QCPPainter* painter) override {
        painter->QPainter::setRenderHint(QPainter::Antialiasing);
        paint_(*painter);
    }

private:
    std::function<void(QPainter&)> paint_;
};

} // namespace

PanelGrid::PanelGrid(QWidget* parent) : QCustomPlot(parent), places_(new QCPLayoutInset) {
    plotLayout()->clear();
    plotLayout()->addElement(0, 0, places_);
    setMinimumSize(1, 1);
    new Drawing(this, "main", [this](QPainter& painter) { drawContents(painter); });
    new Drawing(this, "overlay", [this](QPainter& painter) { drawOverlay(painter); });
}

void PanelGrid::setStyledView(StyledView styled) {
    styled_ = std::move(styled);
    const View& view = styled_.view;
    for (; rects_.size() > view.size(); rects_.pop_back()) {
        places_->remove(rects_.back());
    }
    while (rects_.size() < view.size()) {
        QCPAxisRect* rect = rects_.emplace_back(new QCPAxisRect(this));
        for (QCPAxis* axis : rect->axes()) {
            axis->grid()->setLayer("grid");
        }
        rect->setAutoMargins(QCP::msNone);
        rect->setMinimumSize(1, 1);
        rect->setSizeConstraintRect(QCPLayoutElement::scrOuterRect);
        // Each has the whole picture, and its margins put its plot on the very pixels of the layout.
        places_->addElement(rect, QRectF(0, 0, 1, 1));
    }
    images_.resize(view.size());
    laidOutFor_.reset();
    setBackground(styled_.style.paper());
    updateLayout();
}

void PanelGrid::setPlayheads(Playheads playheads) {
    styled_.playheads = std::move(playheads);
    layer("overlay")->replot();
}

void PanelGrid::setLitMarks(std::multimap<std::string, Mark> marks) {
    if (!marks.empty() || !lit_.empty()) {
        lit_ = std::move(marks);
        layer("overlay")->replot();
    }
}

Projection PanelGrid::projectionOf(Index panel) const {
    return {layout_.panels[panel].plot, styled_.spanOf(styled_.view[panel].x), styled_.spanOf(styled_.view[panel].y)};
}

std::optional<Index> PanelGrid::panelAt(QPointF pixel) const {
    for (Index panel = 0; panel < layout_.panels.size(); ++panel) {
        if (layout_.panels[panel].room.contains(pixel)) {
            return panel;
        }
    }
    return std::nullopt;
}

void PanelGrid::setUpAxis(QCPAxis& drawn, const std::vector<double>& ticks, bool visible) const {
    const PlotStyle& style = styled_.style;
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    for (const double fraction : ticks) {
        ticker->addTick(fraction, {});
    }
    // The axis itself stays linear from 0 to 1, so that ticks and contents share one mapping.
    drawn.setRange(0, 1);
    drawn.setVisible(visible);
    drawn.setTicker(ticker);
    drawn.setSubTicks(false);
    drawn.setTickLength(0, style.fontPixels / 4);
    drawn.setTickLabels(false);
    drawn.setBasePen(Qt::NoPen);
    drawn.setTickPen(QPen(style.faintInk(), 1));
    QColor faint = style.rule();
    faint.setAlphaF(0.35F);
    drawn.grid()->setPen(QPen(faint, 1));
    drawn.grid()->setZeroLinePen(Qt::NoPen);
}

void PanelGrid::updateLayout() {
    const QSize size = viewport().size();
    if (const std::pair wanted(size, medium()); std::exchange(laidOutFor_, wanted) != wanted) {
        layout_ = layOut(styled_, size, medium());
        for (Index panel = 0; panel < rects_.size(); ++panel) {
            const PlacedPanel& placed = layout_.panels[panel];
            const QRect& plot = placed.plot;
            const bool hasAxes = !styled_.view[panel].bare;
            rects_[panel]->setMargins(
                {plot.left(), plot.top(), size.width() - 1 - plot.right(), size.height() - 1 - plot.bottom()});
            setUpAxis(*rects_[panel]->axis(QCPAxis::atBottom), placed.xTicks, hasAxes);
            setUpAxis(*rects_[panel]->axis(QCPAxis::atLeft), placed.yTicks, hasAxes);
        }
    }
    QCustomPlot::updateLayout();
}

void PanelGrid::drawHeatMap(QPainter& painter, Index panel, const HeatMap& map) {
    const Projection projection = projectionOf(panel);
    const double scale = figureImageScale_.value_or(devicePixelRatioF());
    CachedImage& cached = images_[panel];
    if (const std::tuple key(map.reference, map.scale, projection, styled_.style, scale);
        cached.raster != map.raster || cached.key != key) {
        const QSize pixels = (projection.area.size() * scale).toSize();
        // A cell of H one dot high would vanish on paper, so there its pixels are as large as a line is wide.
        const bool coarse = figureImageScale_ && styled_.view[panel].role == Role::Activations;
        const QImage image = heatMapImage(map, projection.x, projection.y,
                                          coarse ? projection.area.size().toSize() : pixels, styled_.style);
        cached = {map.raster, key, image.scaled(pixels)};
    }
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.drawImage(projection.area, cached.image);
    painter.setRenderHint(QPainter::Antialiasing);
    drawCellValues(painter, map, projection, styled_.style);
    if (layout_.panels[panel].colourBar) {
        drawColourBar(painter, map, projection.area, styled_.style);
    }
}

void PanelGrid::drawContents(QPainter& painter) {
    const PlotStyle& style = styled_.style;
    for (Index index = 0; index < rects_.size(); ++index) {
        const Panel& panel = styled_.view[index];
        const Projection projection = projectionOf(index);
        if (panel.map && panel.map->drawn) {
            drawHeatMap(painter, index, *panel.map);
        }
        drawBorders(painter, panel.borders, projection, style);
        for (const Curve& curve : panel.curves) {
            drawCurve(painter, curve, projection, style);
        }
        for (const Mark& mark : panel.marks) {
            drawMark(painter, mark, projection, style);
        }
        if (!panel.bare) {
            painter.setPen(QPen(style.rule(), 1));
            painter.setBrush(Qt::NoBrush);
            painter.drawRect(projection.area.adjusted(-0.5, -0.5, 0.5, 0.5));
        }
        drawLabels(painter, panel, projection, style);
    }
    const Typesetter type(style, medium());
    for (const Text& text : layout_.texts) {
        type.draw(painter, text);
    }
}

void PanelGrid::drawOverlay(QPainter& painter) const {
    const Playheads& playheads = styled_.playheads;
    for (Index index = 0; index < rects_.size(); ++index) {
        const Panel& panel = styled_.view[index];
        const Projection projection = projectionOf(index);
        for (const Slice& slice : panel.slices) {
            drawCurve(painter, slice.at(playheads.contains(slice.link) ? playheads.at(slice.link) : slice.restingPlace),
                      projection, styled_.style);
        }
        for (auto [lit, end] = lit_.equal_range(panel.id); lit != end; ++lit) {
            drawMark(painter, lit->second, projection, styled_.style);
        }
        for (const Axis* axis : {&panel.x, &panel.y}) {
            const auto drawOnAxis = [&](Interval stretch, Mark mark) {
                (axis == &panel.x ? mark.x : mark.y) = stretch;

                drawMark(painter, mark, projection, styled_.style);
            };
            if (styled_.loops.contains(axis->link)) {
                drawOnAxis(styled_.loops.at(axis->link), {.colour = inkColour});
            }
            if (playheads.contains(axis->link)) {
                drawOnAxis({playheads.at(axis->link), playheads.at(axis->link)}, {.shape = Mark::Shape::Line});
            }
        }
    }
}

void PanelGrid::paintFigure(QCPPainter& painter, QSize size, double imageScale) {
    figureImageScale_ = imageScale;
    painter.setMode(QCPPainter::pmVectorized);
    painter.setMode(QCPPainter::pmNonCosmetic);
    setAntialiasedElements(QCP::aeAll);
    toPainter(&painter, size.width(), size.height());
    figureImageScale_.reset();
}

} // namespace tessera::ui
