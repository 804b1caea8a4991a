#include "ui/plot/Lettering.h"

#include "ui/Strings.h"
#include "ui/plot/Shapes.h"
#include "ui/plot/Ticks.h"

#include <QPainter>

namespace tessera::ui {
namespace {

/// Draws as much of `text` as fits, and returns its width.
double drawElided(QPainter& painter, const QString& text, QPointF baseline, double room) {
    const QFontMetricsF metrics(painter.font());
    const QString shown = metrics.elidedText(text.simplified(), Qt::ElideMiddle, std::ceil(room) + 1);
    painter.drawText(baseline, shown);
    return metrics.horizontalAdvance(shown);
}

} // namespace

int titleHeight(const PlotStyle& style) {
    return style.fontPixels * 7 / 4;
}

int colourBarWidth(const PlotStyle& style) {
    return style.fontPixels * 15 / 4;
}

void drawTitle(QPainter& painter, const Panel& panel, const QRectF& area, double spareRight, const PlotStyle& style) {
    const double em = style.fontPixels;
    QPointF pen(area.left(), area.top() - 0.45 * em);
    painter.setFont(style.font(true));
    painter.setPen(style.ink());
    pen.rx() += drawElided(painter, toQt(panel.title), pen, area.width()) + (panel.title.empty() ? 0 : 0.7 * em);

    painter.setFont(style.font());
    const QFontMetricsF metrics(style.font());
    const auto widthOf = [&](const LegendEntry& entry) {
        return metrics.horizontalAdvance(toQt(entry.name)) + 1.7 * em;
    };
    double legendWidth = 0;
    for (const LegendEntry& entry : panel.legend) {
        legendWidth += widthOf(entry);
    }
    // A legend ends with the plot where it can, and else takes the margin too.
    const double right = std::clamp(pen.x() + legendWidth, area.right(), area.right() + spareRight);
    const double fairShare =
        (right - pen.x()) / static_cast<double>(std::max<Index>(panel.legend.size(), 1)) - 1.7 * em;
    const bool crowded = legendWidth > right - pen.x() + 0.7 * em;
    painter.setPen(style.faintInk());
    pen.rx() += drawElided(painter, toQt(panel.subject), pen, right - pen.x() - (crowded ? 0 : legendWidth));
    pen.setX(std::max(pen.x(), area.right() - legendWidth + 0.7 * em));
    for (const LegendEntry& entry : panel.legend) {
        const double room = crowded ? std::max(fairShare, 3 * em) : widthOf(entry);
        if (crowded && pen.x() + em + room > right) {
            break;
        }
        drawDot(painter, pen + QPointF(0.35 * em, -0.36 * em), 0.27 * em, entry.colour, style);
        painter.setPen(style.faintInk());
        pen.rx() += drawElided(painter, toQt(entry.name), pen + QPointF(em, 0), room) + 1.7 * em;
    }
}

void drawColourBar(QPainter& painter, const HeatMap& map, const QRectF& area, const PlotStyle& style) {
    const double em = style.fontPixels;
    const QRectF bar(std::round(area.right() + 0.45 * em), area.top(), std::round(0.6 * em), area.height());
    constexpr int levels = 256;
    QImage ramp(8, levels, QImage::Format_RGB32);
    for (int line = 0; line < levels; ++line) {
        const double level = 1 - line / (levels - 1.0);
        std::fill_n(reinterpret_cast<QRgb*>(ramp.scanLine(line)), ramp.width(),
                    (map.coloured ? style.tint(inkColour, level) : style.shade(level)).rgb());
    }
    painter.drawImage(bar, ramp);
    painter.setPen(QPen(style.rule(), 0.6));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(bar);

    painter.setFont(style.font());
    painter.setPen(style.faintInk());
    const double textLeft = bar.right() + 0.3 * em;
    painter.drawText(QPointF(bar.left(), area.top() - 0.45 * em), "dB");
    for (const Tick& tick : ticksFor({}, {-map.rangeDb, 0}, false, std::min(area.height() / (1.5 * em), 5.0))) {
        const double y = bar.top() - tick.place / map.rangeDb * bar.height();
        painter.drawText(
            QPointF(textLeft, std::clamp(y + 0.36 * em, bar.top() + 0.72 * em, std::max(bar.bottom(), bar.top() + em))),
            tick.label);
    }
}

} // namespace tessera::ui
