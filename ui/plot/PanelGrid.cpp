#include "ui/plot/PanelGrid.h"

#include "ui/Strings.h"
#include "ui/plot/HeatMapImage.h"
#include "ui/plot/Lettering.h"
#include "ui/plot/Shapes.h"
#include "ui/plot/Ticks.h"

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

QString titleOf(const Axis& axis, const QFontMetrics& metrics, double pixels) {
    const QString whole = toQt(axis.unit.empty() ? axis.label : axis.label + " (" + axis.unit + ")");
    return metrics.horizontalAdvance(whole) <= pixels + metrics.height() || axis.unit.empty() ? whole : toQt(axis.unit);
}

} // namespace

PanelGrid::PanelGrid(QWidget* parent) : QCustomPlot(parent), places_(new QCPLayoutInset) {
    plotLayout()->clear();
    plotLayout()->addElement(0, 0, places_);
    setMinimumSize(1, 1);
    // Its cache of labels takes the pixel ratio of another screen, and ignores a change of font.
    setPlottingHint(QCP::phCacheLabels, false);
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
        places_->addElement(rect, QRectF());
    }
    images_.resize(view.size());
    frames_ = framesFor(view, styled_.style);
    for (Index panel = 0; panel < view.size(); ++panel) {
        const Area& area = view[panel].area;
        places_->setInsetRect(static_cast<int>(panel), {area.left, area.top, area.width, area.height});
        rects_[panel]->setMargins(frames_[panel].margins);
    }
    setBackground(styled_.style.paper());
    updateLayout();
}

void PanelGrid::setPlayheads(Playheads playheads) {
    styled_.playheads = std::move(playheads);
    layer("overlay")->replot();
}

void PanelGrid::setSketch(std::vector<Mark> marks) {
    sketch_ = std::move(marks);
    layer("overlay")->replot();
}

void PanelGrid::setLitMarks(std::multimap<std::string, Mark> marks) {
    if (!marks.empty() || !lit_.empty()) {
        lit_ = std::move(marks);
        layer("overlay")->replot();
    }
}

Span PanelGrid::spanOf(const Axis& axis) const {
    Span span{axis.range,
              axis.scale == Scale::Logarithmic || (axis.scale == Scale::Frequency && styled_.logarithmicFrequency)};
    if (styled_.zoom.contains(axis.link)) {
        const Interval zoomed = styled_.zoom.at(axis.link);
        const Interval within{std::max(zoomed.low, axis.range.low), std::min(zoomed.high, axis.range.high)};
        span.visible = within.length() > 1e-7 * axis.range.length() ? within : axis.range;
    }
    return span;
}

Projection PanelGrid::projectionOf(Index panel) const {
    const QRect area = rects_[panel]->rect();
    return {QRectF(area.topLeft(), area.size().expandedTo({1, 1})), spanOf(styled_.view[panel].x),
            spanOf(styled_.view[panel].y)};
}

std::optional<Index> PanelGrid::panelAt(QPointF pixel) const {
    for (Index panel = 0; panel < rects_.size(); ++panel) {
        if (rects_[panel]->outerRect().contains(pixel.toPoint())) {
            return panel;
        }
    }
    return std::nullopt;
}

void PanelGrid::setUpAxis(QCPAxis& drawn, const Axis& axis, const Frame& frame, double pixels) const {
    const PlotStyle& style = styled_.style;
    const QFontMetrics metrics(style.font());
    const bool across = drawn.orientation() == Qt::Horizontal;
    const bool labelled = across ? frame.labelsX : frame.labelsY;
    const Span span = spanOf(axis);
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    int widest = 0;
    for (const Tick& tick :
         ticksFor(axis, span.visible, span.logarithmic, pixels / (style.fontPixels * (across ? 3.8 : 1.7)))) {
        const QString label = across || axis.names.empty()
                                  ? tick.label
                                  : metrics.elidedText(tick.label, Qt::ElideRight, frame.tickLabelWidth + 1);
        // The axis itself stays linear from 0 to 1, so that ticks and contents share one mapping.
        ticker->addTick(span.fractionOf(tick.place), label);
        widest = std::max(widest, metrics.horizontalAdvance(label));
    }
    drawn.setRange(0, 1);
    drawn.setTicker(ticker);
    drawn.setSubTicks(false);
    drawn.setTickLength(0, style.fontPixels / 4);
    drawn.setTickLabels(labelled);
    drawn.setTickLabelPadding(across ? 0 : style.fontPixels / 5);
    drawn.setTickLabelFont(style.font());
    drawn.setTickLabelColor(style.faintInk());
    drawn.setLabel(labelled ? titleOf(axis, metrics, pixels) : QString());
    drawn.setLabelPadding(across ? 0 : std::max(0, frame.tickLabelWidth - widest));
    drawn.setLabelFont(style.font());
    drawn.setLabelColor(style.faintInk());
    drawn.setBasePen(Qt::NoPen);
    drawn.setTickPen(QPen(style.faintInk(), 1));
    QColor faint = style.rule();
    faint.setAlphaF(0.35F);
    drawn.grid()->setPen(QPen(faint, 1));
    drawn.grid()->setZeroLinePen(Qt::NoPen);
}

QSizeF PanelGrid::sharedSizeOf(Index panel) const {
    constexpr int roundingPixels = 2;
    const QSize own = rects_[panel]->size();
    QSize least = own;
    for (const QCPAxisRect* other : rects_) {
        const QSize difference = other->size() - own;
        if (std::max(std::abs(difference.width()), std::abs(difference.height())) <= roundingPixels) {
            least = least.boundedTo(other->size());
        }
    }
    return least.expandedTo({1, 1});
}

void PanelGrid::updateLayout() {
    // Ticks depend on the size, and QCustomPlot fetches them before it lays out.
    QCustomPlot::updateLayout();
    for (Index panel = 0; panel < rects_.size(); ++panel) {
        const QSizeF area = sharedSizeOf(panel);
        setUpAxis(*rects_[panel]->axis(QCPAxis::atBottom), styled_.view[panel].x, frames_[panel], area.width());
        setUpAxis(*rects_[panel]->axis(QCPAxis::atLeft), styled_.view[panel].y, frames_[panel], area.height());
    }
    QCustomPlot::updateLayout();
}

void PanelGrid::drawHeatMap(QPainter& painter, Index panel, const HeatMap& map) {
    const Projection projection = projectionOf(panel);
    const double scale = figureImageScale_.value_or(devicePixelRatioF());
    CachedImage& cached = images_[panel];
    if (const std::tuple key(map.reference, projection, styled_.style, scale);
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
    if (frames_[panel].colourBar) {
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
        painter.setPen(QPen(style.rule(), 1));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(projection.area.adjusted(-0.5, -0.5, 0.5, 0.5));
        drawTitle(painter, panel, projection.area, frames_[index].colourBar ? 0 : frames_[index].margins.right(),
                  style);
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
        for (const Mark& mark : panel.canvas ? sketch_ : std::vector<Mark>()) {
            drawMark(painter, mark, projection, styled_.style);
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
