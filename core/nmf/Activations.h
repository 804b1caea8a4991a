#pragma once

#include "core/nmf/Constraints.h"
#include "core/nmf/Product.h"

#include <optional>

namespace tessera {

/// The matrix H as one immutable value, which is cheap to copy. Each frame has the same number of places, and each
/// place holds one cell. A dense H has a place for every row. A sparse one lists a few rows for each frame, so its size
/// does not grow with the source, and all its other cells are zero.
class Activations {
public:
    Activations() = default;
    /// Dense.
    explicit Activations(Matrix values);
    /// Sparse. `listed` has the row of each of the values, rising down each column.
    Activations(Index rows, std::shared_ptr<const arma::umat> listed, Matrix values);

    [[nodiscard]] Index rows() const { return rows_; }
    [[nodiscard]] Index frames() const { return values_->n_cols; }
    [[nodiscard]] Index places() const { return values_->n_rows; }
    /// One row a place, and one column a frame.
    [[nodiscard]] const Matrix& values() const { return *values_; }

    [[nodiscard]] Index rowOf(Index place, Index frame) const { return listed_ ? listed_->at(place, frame) : place; }
    /// Empty for a cell that is not listed.
    [[nodiscard]] std::optional<Index> placeOf(Cell cell) const;
    /// For each place of a frame, the entry of `byRow` that belongs to its row.
    [[nodiscard]] Vector atPlaces(const Vector& byRow, Index frame) const;

    /// Other values in the same places.
    [[nodiscard]] Activations withValues(Matrix values) const;
    /// With one cell changed. A cell that is not listed takes the place of its frame's weakest.
    [[nodiscard]] Activations withCell(Cell cell, float value) const;
    /// The same for many cells, in turn.
    [[nodiscard]] Activations withCells(const std::vector<std::pair<Cell, float>>& cells) const;
    /// This matrix's cells at the places of another of its size.
    [[nodiscard]] Matrix valuesInPlacesOf(const Activations& other) const;

    /// Some columns of H as a plain matrix, with each `rowsPerCell` of its rows pooled into their largest.
    [[nodiscard]] Matrix expand(Range frames, Index rowsPerCell = 1) const;
    /// The same for all frames. A dense H that needs no pooling is not copied.
    [[nodiscard]] SharedMatrix whole(Index rowsPerCell = 1) const;

    /// Let it Bee's three rules.
    [[nodiscard]] Activations constrained(const Constraints& rules, Context& context) const;
    /// `left` · H, where `left` has a column for each row.
    [[nodiscard]] Matrix mix(const Columns& left, Context& context) const;

    [[nodiscard]] std::vector<Allocation> allocations() const;

private:
    Index rows_ = 0;
    /// Null when dense.
    std::shared_ptr<const arma::umat> listed_;
    SharedMatrix values_;
};

} // namespace tessera
