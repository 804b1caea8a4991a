#pragma once

#include "ui/work/Preferences.h"

#include <QIcon>

namespace tessera::ui {

/// Sets the application's palette, style and font, and returns the plots' style that goes with them.
PlotStyle applyTheme(const Preferences& preferences);

/// The plots' style as far as a widget's palette and font tell it, for widgets that draw in the same colours.
PlotStyle plotStyleOf(const QWidget& widget);

/// One of resources/icons.svg, in the colour of the text at the time of drawing.
QIcon icon(const QString& name);

} // namespace tessera::ui
