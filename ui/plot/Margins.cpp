#include "ui/plot/Margins.h"

#include "ui/plot/ColourBar.h"

#include <algorithm>
#include <cmath>

namespace tessera::ui {
namespace {

bool same(double a, double b) {
    return std::abs(a - b) < 1e-6;
}

/// Whether the labels of one panel's axis can be read for the other's.
bool shareLabels(const Panel& a, const Panel& b, Axis Panel::*axis) {
    return !a.bare && !b.bare && a.squareCells == b.squareCells && areLinked(a.*axis, b.*axis) &&
           (a.*axis).range == (b.*axis).range && (a.*axis).names == (b.*axis).names;
}

Frame frameAlone(const Panel& panel, const View& view, const Needs& needs, const PlotStyle& style,
                 const Typesetter& type) {
    Frame frame{.labelsX = !panel.bare, .labelsY = !panel.bare, .colourBar = needsColourBar(panel, style)};
    for (const Panel& other : view) {
        frame.labelsX &= !(isAbove(panel.area, other.area) && shareLabels(panel, other, &Panel::x));
        frame.labelsY &= !(isLeftOf(other.area, panel.area) && shareLabels(panel, other, &Panel::y));
        frame.colourBar &= !(frame.colourBar && isLeftOf(panel.area, other.area) && panel.role == other.role &&
                             needsColourBar(other, style) && haveSameColourBar(*panel.map, *other.map));
    }
    const double em = type.em();
    const int headingLines = std::max(needs.headingLines, frame.colourBar ? 1 : 0);
    const double edge = panel.bare ? 0.15 * em : 0.5 * em;
    frame.margins = {edge, headingLines > 0 ? headingLines * type.leading() + 0.5 * em : edge,
                     panel.bare ? edge : 0.75 * em, panel.bare ? edge : 0.4 * em};
    frame.xTitleDistance = needs.xLabels + 0.65 * em;
    frame.yTitleDistance = needs.yLabels + 0.55 * em;
    if (frame.labelsX) {
        frame.margins.setBottom(frame.xTitleDistance + needs.xTitleLines * type.leading() + 0.1 * em);
    }
    if (frame.labelsY) {
        frame.margins.setLeft(frame.yTitleDistance + needs.yTitleLines * type.leading() + 0.4 * em);
    }
    if (frame.colourBar) {
        frame.margins.setRight(needs.barLabels + 1.7 * em);
    }
    return frame;
}

/// Widens `frame` on the edges that its panel shares with another. Labels come back where there is room for them
/// anyway.
void lineUp(Frame& frame, const Panel& panel, const Frame& theirFrame, const Area& theirs) {
    const Area& area = panel.area;
    const QMarginsF& wanted = theirFrame.margins;
    QMarginsF& margins = frame.margins;
    if (!panel.bare || inSameColumn(area, theirs)) {
        if (same(area.left, theirs.left)) {
            margins.setLeft(std::max(margins.left(), wanted.left()));
            frame.labelsY |= theirFrame.labelsY && !panel.bare;
            if (theirFrame.labelsY) {
                frame.yTitleDistance = std::max(frame.yTitleDistance, theirFrame.yTitleDistance);
            }
        }
        if (same(area.left + area.width, theirs.left + theirs.width)) {
            margins.setRight(std::max(margins.right(), wanted.right()));
        }
    }
    if (!panel.bare || inSameRow(area, theirs)) {
        if (same(area.top, theirs.top)) {
            margins.setTop(std::max(margins.top(), wanted.top()));
        }
        if (same(area.top + area.height, theirs.top + theirs.height)) {
            margins.setBottom(std::max(margins.bottom(), wanted.bottom()));
            frame.labelsX |= theirFrame.labelsX && !panel.bare;
        }
    }
}

} // namespace

Needs Needs::united(const Needs& other) const {
    return {std::max(headingLines, other.headingLines), std::max(xTitleLines, other.xTitleLines),
            std::max(yTitleLines, other.yTitleLines),   std::max(xLabels, other.xLabels),
            std::max(yLabels, other.yLabels),           std::max(barLabels, other.barLabels)};
}

std::vector<Frame> framesFor(const View& view, const std::vector<Needs>& needs, const PlotStyle& style,
                             const Typesetter& type) {
    std::vector<Frame> alone;
    for (Index panel = 0; panel < view.size(); ++panel) {
        alone.push_back(frameAlone(view[panel], view, needs[panel], style, type));
    }
    std::vector<Frame> frames = alone;
    for (Index own = 0; own < view.size(); ++own) {
        for (Index other = 0; other < view.size(); ++other) {
            lineUp(frames[own], view[own], alone[other], view[other].area);
        }
        Frame& frame = frames[own];
        if (frame.labelsY) {
            // Titles in a column line up too, as far as each one's own lines leave room.
            const double furthest = frame.margins.left() - needs[own].yTitleLines * type.leading() - 0.4 * type.em();
            frame.yTitleDistance = std::max(alone[own].yTitleDistance, std::min(frame.yTitleDistance, furthest));
        }
    }
    return frames;
}

bool inSameRow(const Area& a, const Area& b) {
    return same(a.top, b.top) && same(a.height, b.height);
}

bool inSameColumn(const Area& a, const Area& b) {
    return same(a.left, b.left) && same(a.width, b.width);
}

bool isLeftOf(const Area& left, const Area& right) {
    return inSameRow(left, right) && same(left.left + left.width, right.left);
}

bool isAbove(const Area& upper, const Area& lower) {
    return inSameColumn(upper, lower) && same(upper.top + upper.height, lower.top);
}

bool areLinked(const Axis& a, const Axis& b) {
    return !a.link.empty() && a.link == b.link;
}

} // namespace tessera::ui
