#include "core/methods/mosaic/grains/Listed.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"
#include "core/nmf/Shortlist.h"

namespace tessera::mosaic::grains {
namespace {

RowTable tableOf(const Problem& problem, std::vector<Row> rows) {
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    std::vector<Range> pieces;
    Matrix preferences(rows.size(), 1);
    for (Index number = 0; number < rows.size(); ++number) {
        if (number == 0 || rows[number] != rows[number - 1].movedBy(1)) {
            pieces.push_back({number, number});
        }
        ++pieces.back().end;
        preferences[number] = std::max(problem.preferenceFor(rows[number]), 1.0F);
    }
    const bool anyFavoured = preferences.max() > 1;
    return {std::move(rows), share(std::move(pieces)), anyFavoured ? share(std::move(preferences)) : nullptr};
}

/// What fills a place that no row is listed in. It sorts after all real rows, and continues no diagonal.
Row fillerAt(Index place) {
    return {.step = 2 * static_cast<std::int64_t>(place)};
}

} // namespace

Activations Listed::inPlacesOf(const Listed& later) const {
    if (table == later.table) {
        return activations;
    }
    Matrix values(arma::size(later.activations.values()));
    for (Index column = 0; column < values.n_cols; ++column) {
        for (Index place = 0, own = 0; place < values.n_rows; ++place) {
            const Row& row = later.rowAt(place, column);
            while (own + 1 < activations.places() && rowAt(own, column) < row) {
                ++own;
            }
            values(place, column) = rowAt(own, column) == row ? activations.values()(own, column) : 0;
        }
    }
    return later.activations.withValues(std::move(values));
}

Constraints Listed::completed(Constraints rules) const {
    rules.pieces = table->pieces;
    rules.rankWeights = table->preferences;
    return rules;
}

std::vector<Allocation> Listed::allocations() const {
    std::vector<Allocation> blocks = activations.allocations();
    blocks.push_back({table.get(), static_cast<double>(table->rows.size() * sizeof(Row))});
    return blocks;
}

Listed listedFrom(const Problem& problem, Range frames, const std::vector<std::vector<ScoredRow>>& lists) {
    Index places = 1;
    for (const std::vector<ScoredRow>& list : lists) {
        places = std::max<Index>(places, list.size());
    }
    const auto rowAt = [&lists](Index place, Index column) {
        return place < lists[column].size() ? lists[column][place].row : fillerAt(place);
    };
    std::vector<Row> cells(places * lists.size());
    for (Index cell = 0; cell < cells.size(); ++cell) {
        cells[cell] = rowAt(cell % places, cell / places);
    }
    const auto table = share(tableOf(problem, std::move(cells)));
    arma::umat numbers(places, lists.size());
    Matrix values(places, lists.size());
    for (Index column = 0; column < lists.size(); ++column) {
        for (Index place = 0; place < places; ++place) {
            numbers(place, column) =
                static_cast<Index>(std::ranges::lower_bound(table->rows, rowAt(place, column)) - table->rows.begin());
            values(place, column) = place < lists[column].size() ? lists[column][place].score : 0;
        }
    }
    return {frames, table, {table->rows.size(), share(std::move(numbers)), std::move(values)}};
}

void fillTemplatesOf(const Problem& problem, const Listed& state, Index column, Matrix& templates) {
    templates.set_size(problem.bands(), state.activations.places());
    for (Index place = 0; place < templates.n_cols; ++place) {
        if (state.activations.values().at(place, column) > 0) {
            problem.fillTemplate(state.rowAt(place, column), columnOf(templates, place));
        }
    }
}

Listed updated(const Problem& problem, const Listed& state, Context& context) {
    Matrix values = state.activations.values();
    context.forEachBlock({0, values.n_cols}, columnsPerBlock, [&](Range block) {
        Matrix templates;
        Vector sums(values.n_rows);
        Vector target(problem.bands());
        FrameUpdate update(values.n_rows, target.n_elem);
        for (Index column = block.begin; column < block.end; ++column) {
            fillTemplatesOf(problem, state, column, templates);
            for (Index place = 0; place < sums.n_elem; ++place) {
                sums[place] = values(place, column) > 0 ? kernels::sum(columnOf(templates, place)) : 0;
            }
            problem.fillTarget(state.frames.begin + column, columnOf(target, 0));
            update.apply(columnOf(values, column), columnsOf(templates).starts, sums.memptr(), target.memptr());
        }
    });
    return state.with(state.activations.withValues(std::move(values)));
}

Matrix targetOf(const Problem& problem, Range frames, Context& context) {
    Matrix target = unfilledMatrix(problem.bands(), frames.size());
    context.forEachBlock(frames, columnsPerBlock, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            problem.fillTarget(frame, columnOf(target, frame - frames.begin));
        }
    });
    return target;
}

Matrix modelOf(const Problem& problem, const Listed& state, Context& context) {
    const Matrix& values = state.activations.values();
    Matrix model(problem.bands(), values.n_cols);
    context.forEachBlock({0, values.n_cols}, columnsPerBlock, [&](Range block) {
        Matrix templates;
        std::vector<kernels::Term> terms;
        for (Index column = block.begin; column < block.end; ++column) {
            fillTemplatesOf(problem, state, column, templates);
            terms.clear();
            for (Index place = 0; place < values.n_rows; ++place) {
                if (values(place, column) > 0) {
                    terms.push_back({templates.colptr(place), values(place, column)});
                }
            }
            kernels::addTerms(terms, columnOf(model, column));
        }
    });
    return model;
}

} // namespace tessera::mosaic::grains
