#include "core/nmf/Activations.h"

#include "core/nmf/SparseRules.h"

namespace tessera {

Activations::Activations(Matrix values) : rows_(values.n_rows), values_(share(std::move(values))) {}

Activations::Activations(Index rows, std::shared_ptr<const arma::umat> listed, Matrix values)
    : rows_(rows), listed_(std::move(listed)), values_(share(std::move(values))) {}

std::optional<Index> Activations::placeOf(Cell cell) const {
    if (!listed_) {
        return cell.row;
    }
    const Index* first = listed_->colptr(cell.column);
    const Index* found = std::lower_bound(first, first + places(), cell.row);
    return found != first + places() && *found == cell.row ? std::optional<Index>(found - first) : std::nullopt;
}

Vector Activations::atPlaces(const Vector& byRow, Index frame) const {
    return listed_ ? Vector(byRow.elem(listed_->col(frame))) : byRow;
}

Activations Activations::withValues(Matrix values) const {
    return {rows_, listed_, std::move(values)};
}

Activations Activations::withCell(Cell cell, float value) const {
    Matrix changed = values();
    if (const std::optional<Index> place = placeOf(cell)) {
        changed(*place, cell.column) = value;
        return withValues(std::move(changed));
    }
    arma::uvec frameRows = listed_->col(cell.column);
    Vector frameValues = changed.col(cell.column);
    const Index weakest = frameValues.index_min();
    frameRows[weakest] = cell.row;
    frameValues[weakest] = value;
    const arma::uvec order = arma::sort_index(frameRows);
    arma::umat listed = *listed_;
    listed.col(cell.column) = frameRows.elem(order);
    changed.col(cell.column) = frameValues.elem(order);
    return {rows_, share(std::move(listed)), std::move(changed)};
}

Matrix Activations::expand(Range frames, Index rowsPerCell) const {
    Matrix cells(divideRoundingUp(rows_, rowsPerCell), frames.size());
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        for (Index place = 0; place < places(); ++place) {
            float& cell = cells(rowOf(place, frame) / rowsPerCell, frame - frames.begin);
            cell = std::max(cell, values()(place, frame));
        }
    }
    return cells;
}

SharedMatrix Activations::whole(Index rowsPerCell) const {
    return !listed_ && rowsPerCell == 1 ? values_ : share(expand({0, frames()}, rowsPerCell));
}

Activations Activations::constrained(const Constraints& rules, Context& context) const {
    return withValues(listed_ ? constrainListed(*listed_, values(), rules, context)
                              : constrain(values(), rules, context));
}

Matrix Activations::mix(const Columns& left, Context& context) const {
    return listed_ ? multiplyListed(left, *listed_, values(), context) : multiply(left, values(), context);
}

std::vector<Allocation> Activations::allocations() const {
    std::vector<Allocation> blocks{allocationOf(*values_)};
    if (listed_) {
        blocks.push_back(allocationOf(*listed_));
    }
    return blocks;
}

} // namespace tessera
