#pragma once

#include "core/base/Index.h"

#include <QRect>
#include <algorithm>
#include <cmath>

namespace tessera::ui {

/// Where the rows of the timeline lie, and how times and values map to its pixels.
struct PieceLayout {
    /// The rows, from the top down, without the names at their left.
    QRect ruler;
    QRect sections;
    QRect target;
    QRect lanes;
    QRect curve;
    int laneHeight = 1;
    int scrolledPixels = 0;
    Interval visibleSeconds{0, 1};

    /// `line` is the height of a line of text.
    PieceLayout(QSize size, int line, Index laneCount, int scrolled, Interval visible)
        : scrolledPixels(scrolled), visibleSeconds(visible) {
        const int left = std::clamp(size.width() / 5, 6 * line, 12 * line);
        const auto rowAt = [&](int top, int height) {
            return QRect(left, top, std::max(size.width() - left, 1), height);
        };
        ruler = rowAt(0, line + 6);
        sections = rowAt(ruler.bottom() + 1, line + 10);
        target = rowAt(sections.bottom() + 1, std::clamp(size.height() / 9, 2 * line, 6 * line));
        const int curveHeight = std::clamp(size.height() / 10, 3 * line, 5 * line);
        lanes = rowAt(target.bottom() + 1, std::max(size.height() - curveHeight - target.bottom() - 1, line));
        curve = rowAt(lanes.bottom() + 1, curveHeight);
        laneHeight = std::clamp(lanes.height() / static_cast<int>(std::max<Index>(laneCount, 1)), line + 2, 3 * line);
    }

    [[nodiscard]] double secondsPerPixel() const { return visibleSeconds.length() / lanes.width(); }
    [[nodiscard]] double xOf(double seconds) const {
        // Far outside the view, a place would overflow the painter's whole numbers.
        return std::clamp(lanes.left() + (seconds - visibleSeconds.low) / secondsPerPixel(), -1e6, 1e6);
    }
    [[nodiscard]] double secondsAt(double x) const {
        return visibleSeconds.low + (x - lanes.left()) * secondsPerPixel();
    }
    [[nodiscard]] QRectF stretchIn(const QRectF& row, Interval seconds) const {
        return {QPointF(xOf(seconds.low), row.top()), QPointF(xOf(seconds.high), row.bottom())};
    }

    [[nodiscard]] QRect laneRect(Index lane) const {
        return {lanes.left(), lanes.top() + static_cast<int>(lane) * laneHeight - scrolledPixels, lanes.width(),
                laneHeight};
    }
    [[nodiscard]] Index laneAt(int y) const {
        return static_cast<Index>(std::max(y - lanes.top() + scrolledPixels, 0) / laneHeight);
    }

    /// `share` is from 0 at the foot of the curve's row to 1 at its top.
    [[nodiscard]] double yOfCurve(double share) const {
        return std::lerp(curve.bottom() - 6.0, curve.top() + 7.0, share);
    }
    [[nodiscard]] double shareOfCurveAt(double y) const {
        return std::clamp((y - yOfCurve(0)) / (yOfCurve(1) - yOfCurve(0)), 0.0, 1.0);
    }
};

} // namespace tessera::ui
