#include "core/nmf/Shortlist.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"
#include "core/nmf/Dictionary.h"

namespace tessera {

Activations findShortlist(const Matrix& templates, const Matrix& target, Index places, const Constraints& rules,
                          Context& context) {
    places = std::min(places, templates.n_cols);
    arma::umat rows(places, target.n_cols);
    Matrix similarities(places, target.n_cols);
    const PackedMatrix transposed = PackedMatrix::transposeOf(columnsOf(templates), context);
    const Constraints diagonals{.continuityFrames = rules.continuityFrames, .pieces = rules.pieces};
    const Range all{0, target.n_cols};
    context.forEachReporting("Listing the best frames", divideRoundingUp(all.end, columnsPerBlock), [&](Index number) {
        const Range block{number * columnsPerBlock, std::min((number + 1) * columnsPerBlock, all.end)};
        const Range needed = block.widened(rules.continuityFrames, all);
        Matrix frames = target.cols(needed.begin, needed.end - 1);
        frames.each_col([](Vector& frame) { frame /= std::sqrt(arma::dot(frame, frame)) + 1e-20F; });
        const Matrix cosines = transposed.times(frames).head_rows(templates.n_cols);
        Matrix sums = constrainColumns(cosines, {block.begin - needed.begin, block.end - needed.begin}, diagonals);
        if (rules.rankWeights) {
            sums.each_col() %= arma::sqrt(*rules.rankWeights);
        }
        for (Index column = 0; column < sums.n_cols; ++column) {
            const arma::uvec best = arma::sort(arma::uvec(indexesOfLargest(columnOf(sums, column), places)));
            rows.col(block.begin + column) = best;
            similarities.col(block.begin + column) =
                sums.elem(best + column * sums.n_rows) / static_cast<float>(2 * rules.continuityFrames + 1);
        }
    });
    return {templates.n_cols, share(std::move(rows)), std::move(similarities)};
}

FrameUpdate::FrameUpdate(Index mostCells, Index paddedBins) : ratio_(paddedBins) {
    terms_.reserve(mostCells);
}

void FrameUpdate::apply(std::span<float> cells, std::span<const float* const> templates, const float* templateSums,
                        const float* target) {
    kernels::zeroBelow(cells, Dictionary::negligibleShare * kernels::largest(cells));
    terms_.clear();
    for (Index place = 0; place < cells.size(); ++place) {
        if (cells[place] != 0) {
            terms_.push_back({templates[place], cells[place]});
        }
    }
    ratio_.zeros();
    kernels::addTerms(terms_, columnOf(ratio_, 0));
    kernels::divide(target, ratio_.memptr(), columnOf(ratio_, 0));
    for (Index place = 0; place < cells.size(); ++place) {
        if (cells[place] > 0) {
            cells[place] = cells[place] * kernels::dot(templates[place], ratio_.memptr(), ratio_.n_elem) /
                           (templateSums[place] + kernels::tiny);
        }
    }
}

Activations updateListed(const Activations& activations, const Columns& templates, const Vector& templateSums,
                         const Matrix& target, Context& context) {
    Matrix values = activations.values();
    context.forEachBlock({0, values.n_cols}, columnsPerBlock, [&](Range block) {
        std::vector<const float*> listed(values.n_rows);
        FrameUpdate update(values.n_rows, templates.rows);
        for (Index frame = block.begin; frame < block.end; ++frame) {
            for (Index place = 0; place < listed.size(); ++place) {
                listed[place] = templates.starts[activations.rowOf(place, frame)];
            }
            update.apply(columnOf(values, frame), listed, activations.atPlaces(templateSums, frame).memptr(),
                         target.colptr(frame));
        }
    });
    return activations.withValues(std::move(values));
}

} // namespace tessera
