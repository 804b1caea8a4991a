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
    return withCells({{cell, value}});
}

Activations Activations::withCells(const std::vector<std::pair<Cell, float>>& cells) const {
    Matrix changed = values();
    if (std::ranges::all_of(cells, [this](const auto& entry) { return placeOf(entry.first).has_value(); })) {
        for (const auto& [cell, value] : cells) {
            changed(placeOf(cell).value_or(0), cell.column) = value;
        }
        return withValues(std::move(changed));
    }
    arma::umat listed = *listed_;
    for (const auto& [cell, value] : cells) {
        arma::uvec frameRows = listed.col(cell.column);
        Vector frameValues = changed.col(cell.column);
        const auto own = static_cast<Index>(std::ranges::find(frameRows, cell.row) - frameRows.begin());
        const Index place = own < places() ? own : frameValues.index_min();
        frameRows[place] = cell.row;
        frameValues[place] = value;
        const arma::uvec order = arma::sort_index(frameRows);
        listed.col(cell.column) = frameRows.elem(order);
        changed.col(cell.column) = frameValues.elem(order);
    }
    return {rows_, share(std::move(listed)), std::move(changed)};
}

Matrix Activations::valuesInPlacesOf(const Activations& other) const {
    if (listed_ == other.listed_) {
        return values();
    }
    Matrix moved(other.places(), frames());
    for (Index frame = 0; frame < frames(); ++frame) {
        for (Index place = 0; place < other.places(); ++place) {
            const std::optional<Index> own = placeOf({other.rowOf(place, frame), frame});
            moved(place, frame) = own ? values()(*own, frame) : 0;
        }
    }
    return moved;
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
