#pragma once

#include "core/view/Panel.h"
#include "ui/plot/Lettering.h"

#include <QMarginsF>

namespace tessera::ui {

/// How much lettering a panel has on each side. It depends on the size of the plot, which depends on it in turn.
struct Needs {
    int headingLines = 0;
    int xTitleLines = 0;
    int yTitleLines = 0;
    /// How far the labels of the ticks reach, in pixels.
    double xLabels = 0;
    double yLabels = 0;
    double barLabels = 0;

    /// The larger of each.
    [[nodiscard]] Needs united(const Needs& other) const;
    bool operator==(const Needs&) const = default;
};

/// The room around a panel's plot, and what it holds.
struct Frame {
    QMarginsF margins;
    bool labelsX = true;
    bool labelsY = true;
    bool colourBar = false;
    /// From the plot to the titles of its axes.
    double xTitleDistance = 0;
    double yTitleDistance = 0;
};

/// One for each panel. Panels in a row or a column line up, and leave out the labels that a neighbour has.
std::vector<Frame> framesFor(const View& view, const std::vector<Needs>& needs, const PlotStyle& style,
                             const Typesetter& type);

/// Whether the two have the same top and bottom, or the same left and right.
bool inSameRow(const Area& a, const Area& b);
bool inSameColumn(const Area& a, const Area& b);
/// Whether they also touch.
bool isLeftOf(const Area& left, const Area& right);
bool isAbove(const Area& upper, const Area& lower);

bool areLinked(const Axis& a, const Axis& b);

} // namespace tessera::ui
