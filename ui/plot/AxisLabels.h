#pragma once

#include "ui/plot/Lettering.h"
#include "ui/plot/Projection.h"

namespace tessera::ui {

/// Where an axis lies beside its plot.
enum class Side { Bottom, Left, Right };

/// The ticks of an axis and their labels, of which none touches another.
struct TickLabels {
    /// Fractions of the axis's length.
    std::vector<double> ticks;
    std::vector<Text> texts;
    /// How far the labels reach away from the plot.
    double depth = 0;
};

/// Names that are too wide for the bottom are turned. On a screen, those longer than `mostDepth` are shortened.
TickLabels tickLabelsOf(const Axis& axis, const Span& span, const QRectF& plot, Side side, double mostDepth,
                        const Typesetter& type);

/// "Target time (s)", or "Target frame" for an axis that counts frames.
QString titleOf(const Axis& axis);

/// An axis's title, `distance` away from the middle of `plot`'s side, and within `reach` along that side. On paper it
/// may take several lines.
std::vector<Text> axisTitleOf(const Axis& axis, const QRectF& plot, Side side, double distance, Interval reach,
                              const Typesetter& type);

} // namespace tessera::ui
