#include "core/base/Sound.h"

#include <numeric>

namespace tessera {

double rootMeanSquare(const Matrix& samples) {
    const double energy = std::transform_reduce(samples.begin(), samples.end(), 0.0, std::plus<>(),
                                                [](double sample) { return sample * sample; });
    return samples.empty() ? 0 : std::sqrt(energy / static_cast<double>(samples.n_elem));
}

float peakOf(const Matrix& samples) {
    return samples.empty() ? 0 : arma::abs(samples).max();
}

float matchingGain(const Matrix& samples, double wantedRms) {
    const double level = rootMeanSquare(samples);
    if (level < 1e-30) {
        return 0;
    }
    return static_cast<float>(std::min(wantedRms / level, highestPeak / peakOf(samples)));
}

} // namespace tessera
