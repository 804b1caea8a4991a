#include "core/run/Inspection.h"

namespace tessera {
namespace {

/// Nine indexes around `index`, or all of them where there are hardly more.
Range surroundings(Index index, Index count) {
    constexpr Index reach = 4;
    if (count <= 2 * reach + 2) {
        return {0, count};
    }
    const Index centre = std::clamp(index, reach, count - 1 - reach);
    return {centre - reach, centre + reach + 1};
}

} // namespace

void Inspection::moveColumns(Index offset) {
    cell.column += offset;
    columns = {columns.begin + offset, columns.end + offset};
    for (Outline& outline : outlines) {
        for (Cell& outlined : outline.cells) {
            outlined.column += offset;
        }
    }
}

Inspection magnify(const Matrix* before, const Matrix& after, Cell cell) {
    Inspection inspection{
        .cell = cell, .rows = surroundings(cell.row, after.n_rows), .columns = surroundings(cell.column, after.n_cols)};
    const arma::span rows(inspection.rows.begin, inspection.rows.end - 1);
    const arma::span columns(inspection.columns.begin, inspection.columns.end - 1);
    inspection.after = after(rows, columns);
    if (before != nullptr && arma::size(*before) == arma::size(after)) {
        inspection.before = (*before)(rows, columns);
    }
    return inspection;
}

} // namespace tessera
