#pragma once

#include "core/methods/mosaic/grains/Problem.h"
#include "core/nmf/Activations.h"

namespace tessera::mosaic::grains {

/// The rows that are on any frame's shortlist. They alone are numbered, so H stays small for any library.
struct RowTable {
    /// Rising, so a source's steps at one transposition follow each other.
    std::vector<Row> rows;
    /// The stretches of rows that follow each other without a gap.
    std::shared_ptr<const std::vector<Range>> pieces;
    /// Null unless some row is favoured.
    SharedMatrix preferences;
};

/// The state of a mosaic of grains: H over a shortlist, and what its rows and columns stand for.
struct Listed {
    /// Of the target, one for each column.
    Range frames;
    std::shared_ptr<const RowTable> table;
    Activations activations;

    [[nodiscard]] const Row& rowAt(Index place, Index column) const {
        return table->rows[activations.rowOf(place, column)];
    }
    [[nodiscard]] Listed with(Activations other) const { return {frames, table, std::move(other)}; }
    /// This state's values in the places of a later one, whose lists may differ. A cell that this one lacks is zero.
    [[nodiscard]] Activations inPlacesOf(const Listed& later) const;
    /// `rules` with this table's seams and preferences.
    [[nodiscard]] Constraints completed(Constraints rules) const;
    [[nodiscard]] std::vector<Allocation> allocations() const;
};

struct ScoredRow {
    Row row;
    float score = 0;
};

/// `lists` has each frame's rows in rising order. Their scores become the values.
Listed listedFrom(const Problem& problem, Range frames, const std::vector<std::vector<ScoredRow>>& lists);

/// The template at each place of a column. Those whose value is zero are left unfilled.
void fillTemplatesOf(const Problem& problem, const Listed& state, Index column, Matrix& templates);

/// Let it Bee's Eq. 7.
Listed updated(const Problem& problem, const Listed& state, Context& context);

/// V and WH.
Matrix targetOf(const Problem& problem, Range frames, Context& context);
Matrix modelOf(const Problem& problem, const Listed& state, Context& context);

} // namespace tessera::mosaic::grains
