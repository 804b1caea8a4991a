#pragma once

#include "core/base/Index.h"

#include <QColor>

namespace tessera::ui {

/// From Oklab in polar form (Ottosson, 2020), in which equal steps look equal. What a screen cannot show is clipped.
QColor fromOklch(double lightness, double chroma, double hueDegrees);

/// How different two colours look, in Oklab: 1 from black to white, and about 0.02 for the least that can be seen.
double distanceBetween(const QColor& a, const QColor& b);

/// One of a series of colours that stand out on dark or on light paper. See PlotStyle::colour.
QColor distinctColour(Index number, bool onDark);

} // namespace tessera::ui
