#include "core/run/CellPanels.h"

#include "core/base/Matrix.h"
#include "core/base/Units.h"
#include "core/run/Session.h"

#include <algorithm>

namespace tessera {
namespace {

/// Cells are numbered from 1, as in the equations.
constexpr Grid numbering{1, 1};

Mark boxAround(Index row, Range columns, Index colour) {
    return {numbering.extentOf(columns), numbering.extentOf({row, row + 1}), Mark::Shape::Box, colour};
}

/// Cells that follow each other in a row share one box.
std::vector<Mark> boxesOf(const Outline& outline, const Inspection& inspection) {
    const auto isOutlined = [&](Index row, Index column) {
        return inspection.columns.contains(column) && std::ranges::count(outline.cells, Cell{row, column}) > 0;
    };
    std::vector<Mark> boxes;
    for (const Cell& cell : outline.cells) {
        if (inspection.rows.contains(cell.row) && inspection.columns.contains(cell.column) &&
            (cell.column == 0 || !isOutlined(cell.row, cell.column - 1))) {
            Range columns{cell.column, cell.column + 1};
            while (isOutlined(cell.row, columns.end)) {
                ++columns.end;
            }
            boxes.push_back(boxAround(cell.row, columns, outline.key.colour));
        }
    }
    return boxes;
}

Panel gridOf(const Inspection& inspection, const Excerpt& excerpt, const std::vector<Outline>& outlines) {
    Context context;
    const auto raster =
        share(Raster(share(Matrix(excerpt.cells.data(), excerpt.rows, inspection.columns.size())), context));
    // The cells take only the palest seventh of the scale, so that numbers and outlines stand out on all of them.
    constexpr double shownDb = 40;
    Panel panel{.x = {"Column", "", numbering.extentOf(inspection.columns), Scale::Counting, "inspected columns"},
                .y = {.label = "Row",
                      .range = numbering.extentOf(inspection.rows),
                      .scale = Scale::Counting,
                      .link = "inspected rows",
                      .descending = inspection.rowsDescend},
                .map = HeatMap{.raster = raster,
                               .rows = {numbering.placeOf(static_cast<double>(inspection.rows.begin)), 1},
                               .columns = {numbering.placeOf(static_cast<double>(inspection.columns.begin)), 1},
                               .reference = (raster->peak() + 1e-20) * decibelsToRatio(6 * shownDb),
                               .rangeDb = 7 * shownDb,
                               .numbered = true}};
    for (const Outline& outline : outlines) {
        if (const std::vector<Mark> boxes = boxesOf(outline, inspection); !boxes.empty()) {
            panel.marks.insert(panel.marks.end(), boxes.begin(), boxes.end());
            panel.legend.push_back(outline.key);
        }
    }
    const Cell cell = inspection.cell;
    panel.marks.push_back(boxAround(cell.row, {cell.column, cell.column + 1}, inkColour));
    return panel;
}

} // namespace

std::optional<Pick> pickOfActivations(const Snapshot& snapshot, const View& view, std::optional<Cell> cell) {
    const auto* factors = snapshot.run().facet<Factorisation>();
    const auto panel = std::ranges::find_if(
        view, [](const Panel& any) { return any.role == Role::Activations && any.inspectable && any.map; });
    if (factors == nullptr || panel == view.end()) {
        return std::nullopt;
    }
    // A cell of the plot may stand for several of the matrix, and an inspection tells how to pick exactly one.
    const Raster& raster = *panel->map.value().raster;
    const auto largest =
        factors->inspect(snapshot, {panel->id, raster.largestIn({0, raster.rows()}, {0, raster.columns()})});
    if (!largest || largest->after.empty()) {
        return std::nullopt;
    }
    const Cell exact = cell.value_or(largest->cell);
    return Pick{largest->pickPanel.empty() ? panel->id : largest->pickPanel,
                {exact.row + largest->pickOffset.row, exact.column + largest->pickOffset.column}};
}

View cellPanels(const Inspection& inspection, const Caption& step, bool onlyOwnRule) {
    std::vector<Outline> outlines = inspection.outlines;
    // A rule's outline has the colour of its step.
    const auto isOthers = [&step](const Outline& outline) { return outline.key.colour != step.colour; };
    if (onlyOwnRule || !std::ranges::all_of(outlines, isOthers)) {
        std::erase_if(outlines, isOthers);
    }
    View view;
    const auto add = [&](const Excerpt& excerpt, const std::string& id, const std::string& title) {
        if (!excerpt.empty()) {
            Panel& panel = view.emplace_back(gridOf(inspection, excerpt, outlines));
            panel.id = id;
            panel.title = title;
        }
    };
    add(inspection.before, cellsBefore, "Before");
    add(inspection.after, cellsAfter, inspection.title);
    return view;
}

} // namespace tessera
