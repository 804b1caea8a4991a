#pragma once

#include "ui/plot/StyledView.h"

#include <QSizeF>

namespace tessera::ui {

/// How many cells of its map a panel shows across and up. Without a map these are units of its axes.
QSizeF cellsOnShow(const Panel& panel, const StyledView& styled);

/// Sizes plots so that their cells are square. Panels that link an axis get one size of cell. Another panel in their
/// row or column follows a linked axis, unless that would cost it much of its room.
class SquareCells {
public:
    /// `offered` is the room of each plot. One that would be a sliver keeps `leastSide` pixels, and so loses its
    /// squares.
    SquareCells(const StyledView& styled, std::vector<QSizeF> offered, double leastSide);

    /// With a `growth` of 1 each plot stays within what it was offered.
    [[nodiscard]] std::vector<QSizeF> sizes(double growth) const;

private:
    /// A plot that takes its width, or its height, from a square one.
    struct Follower {
        Index panel = 0;
        Index leader = 0;
        bool inWidth = false;
    };

    void spreadLeastSides();
    void findFollowers();

    const View& view_;
    std::vector<QSizeF> offered_;
    double leastSide_;
    std::vector<QSizeF> cells_;
    /// Of a cell, in pixels.
    std::vector<double> sides_;
    std::vector<Follower> followers_;
};

} // namespace tessera::ui
