#include "ui/plot/Shapes.h"

#include <QPainter>
#include <numbers>
#include <span>

namespace tessera::ui {
namespace {

/// The part of `line` inside `area`, after Liang and Barsky.
std::optional<QLineF> clipped(const QLineF& line, const QRectF& area) {
    Interval inside{0, 1};
    const auto keepWithin = [&inside](double start, double change, double low, double high) {
        if (change == 0) {
            inside.high = start < low || start > high ? -1 : inside.high;
            return;
        }
        const auto [enters, leaves] = std::minmax({(low - start) / change, (high - start) / change});
        inside = {std::max(inside.low, enters), std::min(inside.high, leaves)};
    };
    keepWithin(line.x1(), line.dx(), area.left(), area.right());
    keepWithin(line.y1(), line.dy(), area.top(), area.bottom());
    return inside.length() < 0 ? std::nullopt
                               : std::optional(QLineF(line.pointAt(inside.low), line.pointAt(inside.high)));
}

void drawClippedPolyline(QPainter& painter, const QPolygonF& points, const QRectF& area) {
    QPolygonF run;
    for (qsizetype next = 1; next < points.size(); ++next) {
        if (const auto part = clipped({points[next - 1], points[next]}, area)) {
            if (run.empty() || run.back() != part->p1()) {
                painter.drawPolyline(std::exchange(run, QPolygonF{part->p1()}));
            }
            run << part->p2();
        }
    }
    painter.drawPolyline(run);
}

/// The highest point of each half pixel, kept within `area`, and closed along `floor`.
QPolygonF envelopeOf(const QPolygonF& points, const QRectF& area, double floor) {
    QPolygonF envelope;
    for (const QPointF& point : points) {
        const QPointF within(std::clamp(point.x(), area.left(), area.right()),
                             std::clamp(point.y(), area.top(), area.bottom()));
        if (envelope.empty() || std::floor(2 * within.x()) != std::floor(2 * envelope.back().x())) {
            envelope << within;
        } else if (within.y() < envelope.back().y() || within.x() == area.left()) {
            envelope.back() = point.x() > area.right() ? envelope.back() : within;
        }
    }
    floor = std::clamp(floor, area.top(), area.bottom());
    return envelope << QPointF(envelope.back().x(), floor) << QPointF(envelope.front().x(), floor);
}

/// Dots shrink as they crowd.
double dotRadiusFor(const Curve& curve, const QPolygonF& points, const PlotStyle& style) {
    const auto count = static_cast<double>(points.size());
    if (curve.style == Curve::Style::Scattered) {
        return style.fontPixels * std::clamp(1 / std::sqrt(count), 0.12, 0.3);
    }
    const double spacing = count > 1 ? std::abs(points.back().x() - points.front().x()) / (count - 1) : 99;
    return std::clamp(spacing / 4, 0.8, style.fontPixels / 4.5);
}

} // namespace

void drawCurve(QPainter& painter, const Curve& curve, const Projection& projection, const PlotStyle& style) {
    QPolygonF points;
    for (Index point = 0; point < curve.x.size(); ++point) {
        points << projection.pixelOf(curve.x[point], curve.y[point]);
    }
    if (curve.style == Curve::Style::Dots || curve.style == Curve::Style::Scattered || points.size() == 1) {
        const double radius = dotRadiusFor(curve, points, style);
        for (const QPointF& point : points) {
            if (projection.area.contains(point)) {
                drawDot(painter, point, radius, curve.colour, style);
            }
        }
    } else if (curve.style == Curve::Style::Shaded) {
        QColor faint = style.colour(curve.colour);
        faint.setAlphaF(0.1F);
        painter.setPen(Qt::NoPen);
        painter.setBrush(faint);
        painter.drawPolygon(points.intersected(projection.area));
    } else if (curve.style == Curve::Style::Filled && !points.empty()) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(style.colour(curve.colour));
        painter.drawPolygon(envelopeOf(points, projection.area, projection.pixelOf(0, curve.floor).y()));
    } else {
        // Qt strokes a long line of more than one pixel very slowly.
        const bool thin = points.size() > 200 || curve.colour == inkColour;
        painter.setPen(style.linePen(curve.colour, thin ? 1 : 1.7));
        painter.setBrush(Qt::NoBrush);
        drawClippedPolyline(painter, points, projection.area);
    }
}

void drawMark(QPainter& painter, const Mark& mark, const Projection& projection, const PlotStyle& style) {
    const Interval x = mark.x.value_or(projection.x.visible);
    const Interval y = mark.y.value_or(projection.y.visible);
    const QLineF diagonal(projection.pixelOf(x.low, y.low), projection.pixelOf(x.high, y.high));
    QColor colour = style.colour(mark.colour);
    if (mark.shape == Mark::Shape::Line) {
        colour.setAlphaF(0.6F);
        painter.setPen(QPen(colour, 1));
        drawClippedPolyline(painter, QPolygonF{diagonal.p1(), diagonal.p2()}, projection.area);
        return;
    }
    // The outline lies outside what it marks, which may be thinner than a line.
    const QRectF box = QRectF(diagonal.p1(), diagonal.p2()).normalized().adjusted(-2, -2, 2, 2) & projection.area;
    if (box.isEmpty()) {
        return;
    }
    const double width =
        mark.colour == highlightColour ? std::clamp(std::min(box.width(), box.height()) / 10, 1.3, 3.0) : 1.3;
    const bool isLarge = width > 2;
    if (isLarge) {
        // A wash would change the colours of large cells. A line on a rim of paper stands out from any of them.
        painter.setPen(QPen(style.paper(), width + 2));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(box);
    }
    painter.setPen(style.linePen(mark.colour, width));
    colour.setAlphaF(isLarge ? 0 : 0.14F);
    painter.setBrush(colour);
    painter.drawRect(box);
}

void drawBorders(QPainter& painter, const std::vector<double>& borders, const Projection& projection,
                 const PlotStyle& style) {
    const std::span visible(std::ranges::lower_bound(borders, projection.y.visible.low),
                            std::ranges::upper_bound(borders, projection.y.visible.high));
    constexpr double leastPixelsApart = 3;
    for (Index border = 0;
         border < visible.size() && leastPixelsApart * static_cast<double>(visible.size()) < projection.area.height();
         ++border) {
        drawMark(painter, {std::nullopt, Interval{visible[border], visible[border]}, Mark::Shape::Line}, projection,
                 style);
    }
}

void drawDot(QPainter& painter, QPointF centre, double radius, Index colour, const PlotStyle& style) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(style.colour(colour));
    constexpr std::array cornerCounts{12, 3, 4, 4, 3, 3};
    constexpr std::array firstTurns{0.0, 0.75, 0.125, 0.0, 0.25, 0.0};
    const Index shape = colour == inkColour ? 0 : colour % cornerCounts.size();
    const int corners = cornerCounts.at(shape);
    QPolygonF outline;
    for (int corner = 0; corner < corners; ++corner) {
        const double angle = 2 * std::numbers::pi * (firstTurns.at(shape) + 1.0 * corner / corners);
        outline << centre + radius * (1 + 3.6 / (corners * corners)) * QPointF(std::cos(angle), std::sin(angle));
    }
    painter.drawPolygon(outline);
}

} // namespace tessera::ui
