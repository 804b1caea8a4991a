#include "ui/plot/ColourBar.h"

#include "ui/plot/HeatMapImage.h"

#include "core/base/Units.h"
#include <QPainter>

namespace tessera::ui {
namespace {

Interval valuesOnBar(const HeatMap& map) {
    if (map.scale == MapScale::Decibels) {
        return {-map.rangeDb, 0};
    }
    return {map.scale == MapScale::Signed ? -map.reference : 0, map.reference};
}

QColor colourOnBar(const HeatMap& map, double fraction, const PlotStyle& style) {
    const Interval values = valuesOnBar(map);
    const double value = values.low + fraction * values.length();
    return colourAt(map, map.scale == MapScale::Decibels ? map.reference * decibelsToRatio(value) : value, style);
}

} // namespace

bool needsColourBar(const Panel& panel, const PlotStyle& style) {
    if (!panel.map || panel.bare) {
        return false;
    }
    const HeatMap& map = *panel.map;
    const bool greysAreKinds = style.monochrome && map.coloured && map.scale != MapScale::Signed;
    return map.drawn && !map.numbered && map.words.empty() && map.scale != MapScale::Grey && !greysAreKinds;
}

bool haveSameColourBar(const HeatMap& a, const HeatMap& b) {
    return a.scale == b.scale && a.coloured == b.coloured && valuesOnBar(a) == valuesOnBar(b);
}

QRectF colourBarBeside(const QRectF& plot, double em) {
    return {plot.right() + std::round(0.45 * em), plot.top(), std::round(0.6 * em), plot.height()};
}

TickLabels colourBarLabelsOf(const HeatMap& map, const QRectF& plot, const Typesetter& type) {
    const QRectF bar = colourBarBeside(plot, type.em());
    TickLabels labels = tickLabelsOf({}, {valuesOnBar(map)}, bar, Side::Right, 0, type);
    if (map.scale == MapScale::Decibels) {
        labels.texts.push_back({"dB", {bar.left(), bar.top() - 1.35 * type.em(), type.widthOf("dB"), type.em()}});
    }
    return labels;
}

void drawColourBar(QPainter& painter, const HeatMap& map, const QRectF& plot, const PlotStyle& style) {
    const QRectF bar = colourBarBeside(plot, style.fontPixels);
    constexpr int levels = 256;
    QImage ramp(8, levels, QImage::Format_RGB32);
    for (int line = 0; line < levels; ++line) {
        std::fill_n(reinterpret_cast<QRgb*>(ramp.scanLine(line)), ramp.width(),
                    colourOnBar(map, 1 - line / (levels - 1.0), style).rgb());
    }
    painter.drawImage(bar, ramp);
    painter.setPen(QPen(style.rule(), 0.6));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(bar);
}

} // namespace tessera::ui
