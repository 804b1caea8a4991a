#include "ui/plot/Margins.h"

#include "ui/Strings.h"
#include "ui/plot/Lettering.h"

#include <QFontMetrics>

namespace tessera::ui {
namespace {

bool same(double a, double b) {
    return std::abs(a - b) < 1e-6;
}

bool isBelow(const Area& lower, const Area& upper) {
    return same(lower.left, upper.left) && same(lower.width, upper.width) && same(lower.top, upper.top + upper.height);
}

bool isLeftOf(const Area& left, const Area& right) {
    return same(left.top, right.top) && same(left.height, right.height) && same(left.left + left.width, right.left);
}

bool linked(const Axis& a, const Axis& b) {
    return !a.link.empty() && a.link == b.link;
}

bool sameBar(const Panel& a, const Panel& b) {
    return a.map && b.map && a.role == b.role && a.map->rangeDb == b.map->rangeDb && a.map->coloured == b.map->coloured;
}

Frame frameAlone(const Panel& panel, const View& view, const PlotStyle& style) {
    Frame frame{.colourBar = panel.map && panel.map->drawn};
    for (const Panel& other : view) {
        frame.labelsX &= !(isBelow(other.area, panel.area) && linked(other.x, panel.x));
        frame.labelsY &= !(isLeftOf(other.area, panel.area) && linked(other.y, panel.y));
        frame.colourBar &= !(isLeftOf(panel.area, other.area) && sameBar(panel, other));
    }
    const QFontMetrics metrics(style.font());
    const int em = style.fontPixels;
    frame.tickLabelWidth =
        metrics.horizontalAdvance(panel.y.range.length() < 1 || panel.y.scale == Scale::Logarithmic ? "0.005" : "0.05");
    for (const std::string& name : panel.y.names) {
        frame.tickLabelWidth = std::clamp(metrics.horizontalAdvance(toQt(name)), frame.tickLabelWidth, 6 * em);
    }
    frame.margins = {frame.labelsY ? frame.tickLabelWidth + metrics.height() + em : em / 2, titleHeight(style),
                     frame.colourBar ? colourBarWidth(style) : em * 3 / 4,
                     frame.labelsX ? 2 * metrics.height() + em / 2 : em / 3};
    return frame;
}

} // namespace

std::vector<Frame> framesFor(const View& view, const PlotStyle& style) {
    std::vector<Frame> alone;
    for (const Panel& panel : view) {
        alone.push_back(frameAlone(panel, view, style));
    }
    std::vector<Frame> frames = alone;
    for (Index own = 0; own < view.size(); ++own) {
        Frame& frame = frames[own];
        const Area& area = view[own].area;
        for (Index other = 0; other < view.size(); ++other) {
            const Area& theirs = view[other].area;
            const QMargins& wanted = alone[other].margins;
            if (same(area.left, theirs.left) && wanted.left() > frame.margins.left()) {
                frame.margins.setLeft(wanted.left());
                frame.tickLabelWidth = alone[other].tickLabelWidth;
                frame.labelsY = true;
            }
            if (same(area.left + area.width, theirs.left + theirs.width)) {
                frame.margins.setRight(std::max(frame.margins.right(), wanted.right()));
            }
            if (same(area.top + area.height, theirs.top + theirs.height) && wanted.bottom() > frame.margins.bottom()) {
                frame.margins.setBottom(wanted.bottom());
                frame.labelsX = true;
            }
        }
    }
    return frames;
}

} // namespace tessera::ui
