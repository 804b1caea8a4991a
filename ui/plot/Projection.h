#pragma once

#include "core/view/Panel.h"

#include <QRectF>

namespace tessera::ui {

/// Maps the visible stretch of an axis to fractions of its length, and back.
struct Span {
    Interval visible{0, 1};
    bool logarithmic = false;
    /// The high end is at fraction 0.
    bool reversed = false;

    [[nodiscard]] double fractionOf(double place) const {
        const double along = logarithmic
                                 ? std::log(std::max(place, 1e-30) / visible.low) / std::log(visible.high / visible.low)
                                 : (place - visible.low) / visible.length();
        return reversed ? 1 - along : along;
    }

    [[nodiscard]] double placeAt(double fraction) const {
        const double along = reversed ? 1 - fraction : fraction;
        return logarithmic ? visible.low * std::pow(visible.high / visible.low, along)
                           : visible.low + along * visible.length();
    }

    bool operator==(const Span&) const = default;
};

/// Between a panel's axes and the pixels of its plotting area.
struct Projection {
    QRectF area;
    Span x;
    Span y;

    [[nodiscard]] QPointF pixelOf(double placeX, double placeY) const {
        return {area.left() + x.fractionOf(placeX) * area.width(),
                area.bottom() - y.fractionOf(placeY) * area.height()};
    }

    /// From the lower left corner.
    [[nodiscard]] QPointF fractionsAt(QPointF pixel) const {
        return {(pixel.x() - area.left()) / area.width(), (area.bottom() - pixel.y()) / area.height()};
    }

    [[nodiscard]] QPointF placeAt(QPointF pixel) const {
        return {x.placeAt(fractionsAt(pixel).x()), y.placeAt(fractionsAt(pixel).y())};
    }

    bool operator==(const Projection&) const = default;
};

} // namespace tessera::ui
