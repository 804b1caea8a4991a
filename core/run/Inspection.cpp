#include "core/run/Inspection.h"

#include "core/base/Matrix.h"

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
    const auto excerptOf = [&](const Matrix& matrix) {
        const Matrix cells = matrix(rows, columns);
        return Excerpt{cells.n_rows, {cells.begin(), cells.end()}};
    };
    inspection.after = excerptOf(after);
    if (before != nullptr && arma::size(*before) == arma::size(after)) {
        inspection.before = excerptOf(*before);
    }
    return inspection;
}

} // namespace tessera
