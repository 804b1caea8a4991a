#include "ui/plot/PlotLabels.h"

#include "ui/Strings.h"

#include <QFontMetricsF>
#include <QPainter>
#include <algorithm>

namespace tessera::ui {
namespace {

PlacedLabels labelsAt(double scale, const Panel& panel, const Projection& projection, const PlotStyle& style) {
    const QRectF& area = projection.area;
    PlacedLabels placed;
    for (const Label& label : panel.labels) {
        const QPointF centre = projection.pixelOf(label.x, label.y);
        if (!area.adjusted(-1, -1, 1, 1).contains(centre)) {
            continue;
        }
        QFont font = style.font(label.colour != inkColour);
        font.setPixelSize(std::max(qRound(scale * label.size * style.fontPixels), 1));
        const QString text = toQt(label.text);
        const double padding = panel.map ? 3 : 1;
        QRectF box = QFontMetricsF(font).tightBoundingRect(text).adjusted(-padding, -padding, padding, padding);
        box.moveCenter(centre);
        // A sign between matrices is alone in its panel, and may be wider than that.
        if (!panel.bare || panel.labels.size() > 1) {
            box.moveLeft(std::max(std::min(box.left(), area.right() - box.width()), area.left()));
            box.moveTop(std::max(std::min(box.top(), area.bottom() - box.height()), area.top()));
        }
        // Words in a line need a space between them.
        const QRectF spaced = box.adjusted(-0.3 * font.pixelSize(), 0, 0.3 * font.pixelSize(), 0);
        if (std::ranges::any_of(placed.labels, [&spaced](const auto& other) { return other.box.intersects(spaced); })) {
            placed.leftOut << text;
        } else {
            placed.labels.push_back({text, font, box, label.colour});
        }
    }
    return placed;
}

} // namespace

PlacedLabels placeLabels(const Panel& panel, const Projection& projection, const PlotStyle& style) {
    PlacedLabels placed = labelsAt(1, panel, projection, style);
    for (const double scale : {0.9, 0.8, 0.67}) {
        if (panel.bare && !placed.leftOut.empty()) {
            placed = labelsAt(scale, panel, projection, style);
        }
    }
    return placed;
}

void drawLabels(QPainter& painter, const Panel& panel, const Projection& projection, const PlotStyle& style) {
    for (const PlacedLabels::One& label : placeLabels(panel, projection, style).labels) {
        if (panel.map) {
            painter.fillRect(label.box, style.paper());
        }
        painter.setFont(label.font);
        // A pale grey tells a dot from another, but is hard to read.
        painter.setPen(style.colour(style.monochrome ? inkColour : label.colour));
        painter.drawText(label.box, Qt::AlignCenter | Qt::TextDontClip, label.text);
    }
}

} // namespace tessera::ui
