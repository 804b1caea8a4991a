#include "core/methods/retile/Panning.h"

#include "core/dsp/Condition.h"

namespace tessera::retile {
namespace {

/// Laid out as the tiles of stage one. The numerator of W's update sums the source wherever a cell of a tile plays,
/// so with the source's left part in its place it gives that part's share.
Matrix leftSharesOfTiles(const Job& job, const Factors& learned, Context& context) {
    const Tiles& tiles = *job.tiles;
    Matrix shares(arma::size(*learned.templates), arma::fill::value(0.5F));
    for (Index source = 0; source < tiles.sources().size(); ++source) {
        if (const SharedMatrix& ofSource = job.leftShares[source]) {
            const Factors own = tiles.partOf(learned, source);
            const Deconvolution& whole = tiles.problemOf(source);
            const Deconvolution left(share<Matrix>(whole.target() % *ofSource), whole.shape());
            shares.submat(0, source * own.templates->n_cols, arma::size(*own.templates)) =
                (left.templateTerms(own, context).numerator + 0.5e-20F) /
                (whole.templateTerms(own, context).numerator + 1e-20F);
        }
    }
    return shares;
}

} // namespace

SharedMatrix analyseLeftShares(const LoadedFile& file, const CqtGrid& grid, Cache& cache, Context& context) {
    if (file.sound->channels() == 1) {
        return nullptr;
    }
    return cache.get(std::pair(file.identity, grid), [&] {
        const Sound stereo = condition(*file.sound, grid.rateHz, 2, context);
        const Cqt cqt(grid, stereo.length());
        const Matrix left = cqt.magnitudes(columnOf(stereo.samples, 0), context) + 1e-30F;
        return share<Matrix>(left / (left + cqt.magnitudes(columnOf(stereo.samples, 1), context) + 1e-30F));
    });
}

Matrix panningOfModel(const Job& job, const Snapshot& snapshot) {
    Context& context = snapshot.context();
    const Factors learned = job.tiles->learned({}, context);
    const Matrix shares = job.tiles->centred(leftSharesOfTiles(job, learned, context), learned, job.fit.shape().shifts);
    const auto state = snapshot.state<Factors>();
    const Matrix left =
        convolve({share<Matrix>(*state.templates % shares), state.activations}, job.fit.shape(), context);
    return (2 * left - *snapshot.model()) / (*snapshot.model() + 1e-30F);
}

} // namespace tessera::retile
