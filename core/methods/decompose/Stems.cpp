#include "core/methods/decompose/Stems.h"

namespace tessera::decompose {
namespace {

Sound masked(const Job& job, const Matrix& mask, Context& context) {
    return {job.framing.rateHz,
            job.framing.stft.masked(job.target->sound.samples, mask.head_cols(job.frames()), 0, context)};
}

/// Calls visit(cell, weight) with a part's share of the model, to the power alpha, in every cell.
template <typename Visit>
void forEachWeight(const Job& job, const Snapshot& snapshot, Index part, const Visit& visit) {
    const Shape shape = job.problem.shape();
    const SharedMatrix whole = snapshot.model();
    const Matrix own = convolve(shape.component(snapshot.state<Factors>(), part), shape, snapshot.context());
    const auto alpha = static_cast<float>(job.options.maskPower);
    snapshot.context().forEachBlock({0, own.n_elem}, 1U << 16U, [&](Range block) {
        for (Index cell = block.begin; cell < block.end; ++cell) {
            const float fraction = own[cell] / ((*whole)[cell] + 1e-30F);
            // Where the model is silent, the parts share alike.
            visit(cell, (alpha == 2 ? fraction * fraction : std::pow(fraction, alpha)) + 1e-30F);
        }
    });
}

/// Over all parts: the sum of the weights, or for binary masks the number of the strongest part.
Matrix summary(const Job& job, const Snapshot& snapshot, bool binary) {
    Matrix result(arma::size(*snapshot.model()));
    Matrix strongest(binary ? result.n_elem : 0, 1);
    for (Index part = 0; part < job.parts(); ++part) {
        forEachWeight(job, snapshot, part, [&](Index cell, float weight) {
            if (!binary) {
                result[cell] += weight;
            } else if (weight > strongest[cell]) {
                strongest[cell] = weight;
                result[cell] = static_cast<float>(part);
            }
        });
    }
    return result;
}

} // namespace

Sound soundOfParts(const Job& job, const Snapshot& snapshot, const std::vector<Index>& parts) {
    const bool binary = job.options.hasBinaryMasks;
    const auto all = snapshot.memo("masks", [&] { return share(summary(job, snapshot, binary)); });
    Matrix mask(arma::size(*all));
    for (const Index part : parts) {
        if (binary) {
            mask += arma::conv_to<Matrix>::from(*all == static_cast<float>(part));
        } else {
            forEachWeight(job, snapshot, part, [&](Index cell, float weight) { mask[cell] += weight / (*all)[cell]; });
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
