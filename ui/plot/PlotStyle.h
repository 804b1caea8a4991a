#pragma once

#include "core/base/Index.h"

#include <QColor>
#include <QFont>
#include <QPen>

namespace tessera::ui {

enum class ColourMap { Ember, Ocean, Grey };

/// How panels are coloured and lettered.
struct PlotStyle {
    bool dark = false;
    ColourMap map = ColourMap::Ember;
    /// No colour anywhere, for print.
    bool monochrome = false;
    int fontPixels = 12;

    [[nodiscard]] QColor paper() const;
    [[nodiscard]] QColor ink() const;
    [[nodiscard]] QColor faintInk() const;
    [[nodiscard]] QColor rule() const;
    [[nodiscard]] QFont font(bool bold = false) const;

    /// A numbered colour of Panel.h. The first seven are Okabe and Ito's, which colour-blind viewers can tell apart.
    /// Each further one is as far as can be from all before it.
    [[nodiscard]] QColor colour(Index number) const;
    /// For a curve or an outline. Without colour its dashes tell it from the others.
    [[nodiscard]] QPen linePen(Index number, double width) const;
    /// The map's colour for a level from 0 to 1. Its lightness changes evenly, away from the paper's.
    [[nodiscard]] QColor shade(double level) const;
    /// The same for a cell that has a colour of its own. Without colour its grey says which, and hardly how much.
    [[nodiscard]] QColor tint(Index number, double level) const;

    bool operator==(const PlotStyle&) const = default;
};

} // namespace tessera::ui
