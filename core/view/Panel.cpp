#include "core/view/Panel.h"

#include "core/base/Sound.h"

namespace tessera {

double Grid::placeOf(double index) const {
    return geometric ? firstCentre * std::pow(step, index) : firstCentre + step * index;
}

double Grid::indexAt(double place) const {
    return geometric ? std::log(std::max(place, 1e-9) / firstCentre) / std::log(step) : (place - firstCentre) / step;
}

Interval Grid::extentOf(Range cells) const {
    return {placeOf(static_cast<double>(cells.begin) - 0.5), placeOf(static_cast<double>(cells.end) - 0.5)};
}

Range Grid::cellsIn(Interval stretch, Index count) const {
    const auto [low, high] = std::minmax({indexAt(stretch.low), indexAt(stretch.high)});
    double begin = std::ceil(low);
    double end = std::ceil(high);
    if (begin == end) {
        begin = std::floor((low + high) / 2 + 0.5);
        end = begin + 1;
    }
    const auto inside = [count](double index) {
        return static_cast<Index>(std::clamp(index, 0.0, static_cast<double>(count)));
    };
    return {inside(begin), inside(end)};
}

Curve Slice::at(double place) const {
    const Matrix& values = map.raster->values();
    const Index column = std::min(map.columns.cellsIn({place, place}, values.n_cols).begin, values.n_cols - 1);
    Curve curve{.colour = colour};
    for (Index row = 0; row < values.n_rows; ++row) {
        curve.x.push_back(map.rows.placeOf(static_cast<double>(row)));
        curve.y.push_back(ratioToDecibels(values(row, column) / map.reference + 1e-9));
    }
    return curve;
}

double HeatMap::valueAt(Cell cell) const {
    const float value = raster->at(cell);
    return scale == MapScale::Signed && colourOf(value) == negativeColour ? -value : value;
}

const Panel* findPanel(const View& view, const std::string& id) {
    const auto found = std::ranges::find(view, id, &Panel::id);
    return found == view.end() ? nullptr : &*found;
}

const Panel* findPanel(const View& view, Role role) {
    const auto found = std::ranges::find(view, role, &Panel::role);
    return found == view.end() ? nullptr : &*found;
}

} // namespace tessera
