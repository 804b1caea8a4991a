#include "core/methods/mosaic/Polarity.h"

#include "core/kernels/Cells.h"

namespace tessera::mosaic {

Activations withAgreeingPolarity(const Job& job, const Activations& positive, const Context& context) {
    Matrix amplitudes = positive.values();
    constexpr Index mostGrainsHeeded = 12;
    const Stft& stft = job.framing.stft;
    std::vector<Columns> source;
    for (Index channel = 0; channel < job.framing.channels; ++channel) {
        source.push_back(job.source->frames(channel, stft));
    }
    const Vector window = arma::square(stft.window());
    // What has been mixed so far, under the present frame.
    Matrix mix(stft.windowSamples(), source.size());
    Matrix grain(arma::size(mix));
    std::map<Index, float> signsByNextRow;
    for (Index frame = 0; frame < amplitudes.n_cols; ++frame) {
        context.throwIfCancelled();
        std::vector<Index> places = indexesOfLargest(columnOf(amplitudes, frame), mostGrainsHeeded);
        std::erase_if(places, [&](Index place) { return amplitudes(place, frame) == 0; });
        // The grains that go on come first, and then the new ones from the loudest down.
        std::ranges::sort(places, {}, [&](Index place) {
            return std::tuple(!signsByNextRow.contains(positive.rowOf(place, frame)), -amplitudes(place, frame), place);
        });
        std::map<Index, float> signs;
        for (const Index place : places) {
            const Index row = positive.rowOf(place, frame);
            for (Index channel = 0; channel < source.size(); ++channel) {
                kernels::multiply(source[channel].starts[row], window.memptr(), columnOf(grain, channel));
            }
            const float sign =
                signsByNextRow.contains(row)
                    ? signsByNextRow.at(row)
                    : std::copysign(1.0F, std::transform_reduce(grain.begin(), grain.end(), mix.begin(), 0.0F));
            signs[row + 1] = sign;
            amplitudes(place, frame) *= sign;
            mix += amplitudes(place, frame) * grain;
        }
        signsByNextRow = std::move(signs);
        mix = arma::shift(mix, -static_cast<arma::sword>(stft.hopSamples() % mix.n_rows));
        mix.tail_rows(stft.hopSamples()).zeros();
    }
    return positive.withValues(std::move(amplitudes));
}

} // namespace tessera::mosaic
