#include "ui/plot/SquareCells.h"

#include "ui/plot/Margins.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tessera::ui {
namespace {

bool linkAnAxis(const Panel& a, const Panel& b) {
    return areLinked(a.x, b.x) || areLinked(a.y, b.y) || areLinked(a.x, b.y) || areLinked(a.y, b.x);
}

/// In pixels, for each panel that has square cells.
std::vector<double> sidesOfCells(const StyledView& styled, const std::vector<QSizeF>& sizes) {
    const View& view = styled.view;
    std::vector<double> sides;
    for (Index panel = 0; panel < view.size(); ++panel) {
        const QSizeF cells = cellsOnShow(view[panel], styled);
        sides.push_back(std::min(sizes[panel].width() / cells.width(), sizes[panel].height() / cells.height()));
    }
    // The least side spreads from link to link, as from W through V to H.
    for (bool spreading = true; std::exchange(spreading, false);) {
        for (Index pair = 0; pair < view.size() * view.size(); ++pair) {
            const Index own = pair / view.size();
            const Index other = pair % view.size();
            if (sides[other] < sides[own] && view[own].squareCells && view[other].squareCells &&
                linkAnAxis(view[own], view[other])) {
                sides[own] = sides[other];
                spreading = true;
            }
        }
    }
    return sides;
}

void follow(const Panel& square, QSizeF squareSize, const Panel& panel, QSizeF& size) {
    constexpr double leastKeptShare = 0.6;
    if (inSameColumn(square.area, panel.area) && areLinked(square.x, panel.x) &&
        squareSize.width() >= leastKeptShare * size.width()) {
        size.setWidth(std::min(size.width(), squareSize.width()));
    }
    if (inSameRow(square.area, panel.area) && areLinked(square.y, panel.y) &&
        squareSize.height() >= leastKeptShare * size.height()) {
        size.setHeight(std::min(size.height(), squareSize.height()));
    }
}

} // namespace

QSizeF cellsOnShow(const Panel& panel, const StyledView& styled) {
    Grid across;
    Grid up;
    if (panel.x.unit == "s" && panel.y.unit == "s") {
        // A map may pool the frames of a long source, and a diagonal should still rise by a second in a second.
        across = up = panel.x.frames.value_or(panel.map ? panel.map->columns : Grid());
    } else if (panel.map) {
        across = panel.map->transposed ? panel.map->rows : panel.map->columns;
        up = panel.map->transposed ? panel.map->columns : panel.map->rows;
    }
    const auto count = [&styled](const Grid& grid, const Axis& axis) {
        const Interval visible = styled.spanOf(axis).visible;
        return std::max(std::abs(grid.indexAt(visible.high) - grid.indexAt(visible.low)), 1e-9);
    };
    return {count(across, panel.x), count(up, panel.y)};
}

std::vector<QSizeF> withSquareCells(const StyledView& styled, std::vector<QSizeF> sizes, double leastSide) {
    const View& view = styled.view;
    const std::vector<double> sides = sidesOfCells(styled, sizes);
    for (Index panel = 0; panel < view.size(); ++panel) {
        if (!view[panel].squareCells) {
            continue;
        }
        // Cells that can be counted by eye get whole pixels, so that none is wider than its neighbour.
        const double side = sides[panel] >= 10 ? std::floor(sides[panel] + 1e-6) : sides[panel];
        const QSizeF size = cellsOnShow(view[panel], styled) * side;
        const bool mayBeSliver = side < 2 && !view[panel].bare;
        sizes[panel] = mayBeSliver ? size.expandedTo(sizes[panel].boundedTo({leastSide, leastSide})) : size;
    }
    for (Index square = 0; square < view.size(); ++square) {
        for (Index panel = 0; panel < view.size(); ++panel) {
            if (view[square].squareCells && !view[panel].squareCells) {
                follow(view[square], sizes[square], view[panel], sizes[panel]);
            }
        }
    }
    return sizes;
}

} // namespace tessera::ui
