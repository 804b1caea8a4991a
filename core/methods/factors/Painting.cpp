#include "core/methods/factors/Painting.h"

#include "core/base/Text.h"

namespace tessera::factors {
namespace {

/// Where a heat map's cells lie on its panel.
struct CellPlaces {
    Grid rows;
    Grid columns;
    bool transposed = false;
    Cell count;

    /// All cells that the gesture's box touches.
    [[nodiscard]] CellBox under(const Gesture& gesture) const {
        const auto touched = [](const Grid& grid, double one, double other, Index cells) {
            const auto nearest = [&](double place) {
                return static_cast<Index>(
                    std::clamp(std::round(grid.indexAt(place)), 0.0, static_cast<double>(cells - 1)));
            };
            const auto [first, last] = std::minmax({nearest(one), nearest(other)});
            return Range{first, last + 1};
        };
        const auto down = transposed ? &Gesture::Point::x : &Gesture::Point::y;
        const auto across = transposed ? &Gesture::Point::y : &Gesture::Point::x;
        return {touched(rows, gesture.from.*down, gesture.to.*down, count.row),
                touched(columns, gesture.from.*across, gesture.to.*across, count.column)};
    }

    [[nodiscard]] Mark around(CellBox cells, Index colour) const {
        Mark mark{columns.extentOf(cells.columns), rows.extentOf(cells.rows), Mark::Shape::Box, colour};
        if (transposed) {
            std::swap(mark.x, mark.y);
        }
        return mark;
    }
};

/// Adds "fixed: 1, 3" to the subject, or only how many they are where the list would be long.
template <typename Test>
void mentionParts(Panel& panel, const std::string& word, const FactorEditor& editor, const Test& test) {
    constexpr Index mostNamed = 4;
    Index count = 0;
    std::string names;
    for (Index part = 0; part < editor.standings.size(); ++part) {
        if (test(editor.standings[part])) {
            names += join(count++ == 0 ? "" : ", ", editor.layout.names[part]);
        }
    }
    if (count > 0) {
        panel.subject +=
            join(panel.subject.empty() ? "" : "; ", word, ": ", count > mostNamed ? join(count, " parts") : names);
    }
}

} // namespace

Canvas canvasOn(Factor factor, FactorEditor editor, std::function<std::vector<CellBox>(const Gesture&)> cellsUnder) {
    Canvas canvas{.step = editor.step, .paintsAtClick = true};
    canvas.outlineOf = [](const Gesture& gesture) {
        const auto [left, right] = std::minmax(gesture.from.x, gesture.to.x);
        const auto [bottom, top] = std::minmax(gesture.from.y, gesture.to.y);
        return std::vector<Mark>{{Interval{left, right}, Interval{bottom, top}}};
    };
    canvas.paint = [factor, editor = std::move(editor), cellsUnder = std::move(cellsUnder)](const Gesture& gesture,
                                                                                            Recipe& recipe) {
        for (const CellBox& cells : cellsUnder(gesture)) {
            editor.setCells(recipe, factor, cells, gesture.erases ? std::optional(0.0) : std::nullopt);
        }
    };
    return canvas;
}

void makePaintable(Panel& panel, Factor factor, const Course& course, Index position) {
    const HeatMap& map = panel.map.value();
    const CellPlaces places{map.rows, map.columns, map.transposed, {map.raster->rows(), map.raster->columns()}};
    const FactorEditor editor = course.editorAt(position);
    Canvas canvas =
        canvasOn(factor, editor, [places](const Gesture& gesture) { return std::vector{places.under(gesture)}; });
    canvas.outlineOf = [places](const Gesture& gesture) {
        return std::vector{places.around(places.under(gesture), highlightColour)};
    };
    panel.canvas = share(std::move(canvas));

    for (const auto& [madeAt, edits] : course.edits()) {
        for (const PlacedEdit& placed : edits) {
            if (madeAt <= position && placed.edit.isOfCells() && placed.edit.factor == factor) {
                panel.marks.push_back(places.around(placed.cells, editColour));
            }
        }
    }
    mentionParts(panel, "fixed", editor, [factor](const PartStanding& standing) { return standing.isFixed(factor); });
    mentionParts(panel, "removed", editor, [](const PartStanding& standing) { return standing.isRemoved; });
}

} // namespace tessera::factors
