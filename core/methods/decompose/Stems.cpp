#include "core/methods/decompose/Stems.h"

#include "core/methods/UpdateSteps.h"

namespace tessera::decompose {
namespace {

Sound masked(const Job& job, const Matrix& mask, Context& context) {
    return {job.framing.rateHz,
            job.framing.stft.masked(job.target->sound.samples, mask.head_cols(job.frames()), 0, context)};
}

/// A stem that the user has removed gets no share even where the model is silent, as long as another is left.
bool isRemoved(const Job& job, const Snapshot& snapshot, Index stem) {
    const auto standings = snapshot.memo(
        "standings", [&] { return share(snapshot.run().as<Editable>().editorAt(snapshot.position()).standings); });
    const Range parts = job.plan.stems[stem].parts;
    return std::ranges::all_of(std::span(*standings).subspan(parts.begin, parts.size()), &PartStanding::isRemoved) &&
           !std::ranges::all_of(*standings, &PartStanding::isRemoved);
}

/// Calls visit(cell, weight) with a stem's share of the model, to the power alpha, in every cell.
template <typename Visit>
void forEachWeight(const Job& job, const Snapshot& snapshot, Index stem, const Visit& visit) {
    if (isRemoved(job, snapshot, stem)) {
        return;
    }
    const Shape shape = job.shape();
    const SharedMatrix whole = snapshot.model();
    const Matrix own = convolve(factorsOfComponents(snapshot.state<Factors>(), shape, job.plan.stems[stem].parts),
                                shape, snapshot.context());
    const auto alpha = static_cast<float>(job.options.maskPower);
    snapshot.context().forEachBlock({0, own.n_elem}, 1U << 16U, [&](Range block) {
        for (Index cell = block.begin; cell < block.end; ++cell) {
            const float fraction = own[cell] / ((*whole)[cell] + 1e-30F);
            // Where the model is silent, the stems share alike.
            visit(cell, (alpha == 2 ? fraction * fraction : std::pow(fraction, alpha)) + 1e-30F);
        }
    });
}

/// Over all stems: the sum of the weights, or for binary masks the number of the strongest stem.
Matrix summary(const Job& job, const Snapshot& snapshot, bool binary) {
    Matrix result(arma::size(*snapshot.model()));
    Matrix strongest(binary ? result.n_elem : 0, 1);
    for (Index stem = 0; stem < job.plan.stems.size(); ++stem) {
        forEachWeight(job, snapshot, stem, [&](Index cell, float weight) {
            if (!binary) {
                result[cell] += weight;
            } else if (weight > strongest[cell]) {
                strongest[cell] = weight;
                result[cell] = static_cast<float>(stem);
            }
        });
    }
    return result;
}

} // namespace

Sound soundOfStems(const Job& job, const Snapshot& snapshot, const std::vector<Index>& stems) {
    const bool binary = job.options.hasBinaryMasks;
    const auto all = snapshot.memo("masks", [&] { return share(summary(job, snapshot, binary)); });
    Matrix mask(arma::size(*all));
    for (const Index stem : stems) {
        if (binary) {
            mask += arma::conv_to<Matrix>::from(*all == static_cast<float>(stem));
        } else {
            forEachWeight(job, snapshot, stem, [&](Index cell, float weight) { mask[cell] += weight / (*all)[cell]; });
        }
    }
    return masked(job, mask, snapshot.context());
}

Sound soundOfModel(const Job& job, const Snapshot& snapshot) {
    const Matrix& target = *job.target->magnitudes;
    Sound sound = masked(job, snapshot.model()->head_cols(job.frames()) / (target + 1e-5F * target.max() + 1e-20F),
                         snapshot.context());
    sound.samples *= matchingGain(sound.samples, job.target->rms);
    return sound;
}

} // namespace tessera::decompose
