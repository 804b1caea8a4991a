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

SquareCells::SquareCells(const StyledView& styled, std::vector<QSizeF> offered, double leastSide)
    : view_(styled.view), offered_(std::move(offered)), leastSide_(leastSide) {
    for (Index panel = 0; panel < view_.size(); ++panel) {
        const QSizeF& cells = cells_.emplace_back(cellsOnShow(view_[panel], styled));
        sides_.push_back(std::min(offered_[panel].width() / cells.width(), offered_[panel].height() / cells.height()));
    }
    spreadLeastSides();
    findFollowers();
}

/// From link to link, as from W through V to H.
void SquareCells::spreadLeastSides() {
    for (bool spreading = true; std::exchange(spreading, false);) {
        for (Index pair = 0; pair < view_.size() * view_.size(); ++pair) {
            const Index own = pair / view_.size();
            const Index other = pair % view_.size();
            if (sides_[other] < sides_[own] && view_[own].squareCells && view_[other].squareCells &&
                linkAnAxis(view_[own], view_[other])) {
                sides_[own] = sides_[other];
                spreading = true;
            }
        }
    }
}

void SquareCells::findFollowers() {
    constexpr double leastKeptShare = 0.6;
    const std::vector<QSizeF> squares = sizes(1);
    for (Index pair = 0; pair < view_.size() * view_.size(); ++pair) {
        const Index panel = pair / view_.size();
        const Index leader = pair % view_.size();
        const Panel& own = view_[panel];
        const Panel& square = view_[leader];
        if (own.squareCells || !square.squareCells) {
            continue;
        }
        if (inSameColumn(square.area, own.area) && areLinked(square.x, own.x) &&
            squares[leader].width() >= leastKeptShare * offered_[panel].width()) {
            followers_.push_back({panel, leader, true});
        }
        if (inSameRow(square.area, own.area) && areLinked(square.y, own.y) &&
            squares[leader].height() >= leastKeptShare * offered_[panel].height()) {
            followers_.push_back({panel, leader, false});
        }
    }
}

std::vector<QSizeF> SquareCells::sizes(double growth) const {
    std::vector<QSizeF> result = offered_;
    for (Index panel = 0; panel < view_.size(); ++panel) {
        if (view_[panel].squareCells) {
            // Cells that can be counted by eye get whole pixels, so that none is wider than its neighbour.
            const double exact = growth * sides_[panel];
            const double side = exact >= 10 ? std::floor(exact + 1e-6) : exact;
            const bool mayBeSliver = side < 2 && !view_[panel].bare;
            const QSizeF least = mayBeSliver ? offered_[panel].boundedTo({leastSide_, leastSide_}) : QSizeF(0, 0);
            result[panel] = (cells_[panel] * side).expandedTo(least);
        }
    }
    for (const Follower& follower : followers_) {
        if (follower.inWidth) {
            result[follower.panel].setWidth(result[follower.leader].width());
        } else {
            result[follower.panel].setHeight(result[follower.leader].height());
        }
    }
    return result;
}

} // namespace tessera::ui
