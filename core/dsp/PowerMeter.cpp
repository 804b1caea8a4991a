#include "core/dsp/PowerMeter.h"

#include <bit>
#include <numbers>

namespace tessera {

std::vector<double> bandEdgesHz(Index count, double kneeHz) {
    constexpr double lowestHz = 20;
    constexpr double highestHz = 16000;
    const double ratio = 1 + (highestHz - lowestHz) / kneeHz;
    std::vector<double> edges;
    for (Index edge = 0; edge <= count; ++edge) {
        edges.push_back(lowestHz + kneeHz * (std::pow(ratio, static_cast<double>(edge) / count) - 1));
    }
    return edges;
}

PowerMeter::PowerMeter(int rateHz, const std::vector<double>& edgesHz, Index lengthSamples, double rise, double fall)
    : window_(lengthSamples), fftSize_(std::bit_ceil(lengthSamples)), fft_(fftSize_), buffers_(fftSize_),
      below_(fftSize_ / 2 + 2) {
    for (Index sample = 0; sample < lengthSamples; ++sample) {
        const double place = (static_cast<double>(sample) + 0.5) / lengthSamples;
        window_[sample] =
            std::pow(std::sin(std::numbers::pi / 2 * std::min({1.0, place / rise, (1 - place) / fall})), 2);
    }
    window_ *= std::sqrt(2 / (fftSize_ * arma::accu(arma::square(window_))));
    for (const double hertz : edgesHz) {
        edges_.push_back(std::min(hertz / rateHz, 0.5) * fftSize_ + 0.5);
    }
}

Vector PowerMeter::powers(const Matrix& samples, Index first) {
    Vector result(edges_.size() - 1);
    measure(samples, first, columnOf(result, 0));
    return result;
}

void PowerMeter::measure(const Matrix& samples, Index first, std::span<float> result) {
    const std::span<float> frame = buffers_.samples();
    const std::span<const Complex> bins = buffers_.bins();
    const auto powerBelow = [this](double edge) {
        const auto bin = static_cast<Index>(edge);
        return below_[bin] + (edge - bin) * (below_[bin + 1] - below_[bin]);
    };
    std::ranges::fill(result, 0.0F);
    for (Index channel = 0; channel < samples.n_cols; ++channel) {
        std::transform(window_.begin(), window_.end(), samples.colptr(channel) + first, frame.begin(),
                       std::multiplies());
        std::ranges::fill(frame.subspan(window_.n_elem), 0.0F);
        fft_.forward(buffers_);
        double sum = 0;
        for (Index bin = 0; bin < bins.size(); ++bin) {
            const double real = bins[bin].real();
            const double imaginary = bins[bin].imag();
            sum += real * real + imaginary * imaginary;
            below_[bin + 1] = sum;
        }
        for (Index band = 0; band < result.size(); ++band) {
            result[band] += std::max(0.0, powerBelow(edges_[band + 1]) - powerBelow(edges_[band])) / samples.n_cols;
        }
    }
}

} // namespace tessera
