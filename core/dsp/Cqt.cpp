#include "core/dsp/Cqt.h"

#include "core/kernels/Cells.h"

#include <numbers>

namespace tessera {
namespace {

/// The next number with no prime factor above 5, at which an FFT is quick.
Index smoothAtLeast(double least) {
    for (auto number = std::max<Index>(1, static_cast<Index>(std::ceil(least)));; ++number) {
        Index rest = number;
        for (const Index prime : {2, 3, 5}) {
            while (rest % prime == 0) {
                rest /= prime;
            }
        }
        if (rest == 1) {
            return number;
        }
    }
}

double widthHzOf(const CqtGrid& grid, Index bin) {
    return grid.hertzOf(static_cast<double>(bin) + 1) - grid.hertzOf(static_cast<double>(bin) - 1);
}

} // namespace

CqtGrid CqtGrid::fitting(int rateHz, double lowestHz, double highestHz, Index binsPerOctave, double framesPerSecond) {
    const auto perOctave = static_cast<double>(binsPerOctave);
    // The last bin's window reaches one bin further.
    const double last =
        std::min(perOctave * std::log2(highestHz / lowestHz), perOctave * std::log2(rateHz / 2.0 / lowestHz) - 1);
    return {rateHz, lowestHz, binsPerOctave, static_cast<Index>(std::max(0.0, std::floor(last + 1 + 1e-9))),
            smoothAtLeast(rateHz / framesPerSecond)};
}

double CqtGrid::hertzOf(double bin) const {
    return lowestHz * std::exp2(bin / static_cast<double>(binsPerOctave));
}

double CqtGrid::cellsPerSecond() const {
    return static_cast<double>(bins) * (widthHzOf(*this, bins - 1) + rateHz / static_cast<double>(hopSamples));
}

Cqt::Cqt(CqtGrid grid, Index samples)
    : grid_(grid), samples_(samples),
      paddedFrames_(smoothAtLeast(static_cast<double>(grid.frames(samples)) +
                                  6 / widthHzOf(grid, 0) * grid.rateHz / static_cast<double>(grid.hopSamples))),
      rowsPerFrame_(smoothAtLeast(widthHzOf(grid, grid.bins - 1) * static_cast<double>(grid.hopSamples) / grid.rateHz +
                                  1 / static_cast<double>(paddedFrames_))),
      whole_(paddedFrames_ * grid.hopSamples), band_(paddedFrames_ * rowsPerFrame_) {
    const double lineHz = grid.rateHz / static_cast<double>(paddedFrames_ * grid.hopSamples);
    const auto lineAbove = [&](double bin) { return static_cast<Index>(std::ceil(grid.hertzOf(bin) / lineHz)); };
    for (Index bin = 0; bin < grid.bins; ++bin) {
        const auto centre = static_cast<double>(bin);
        Band band{lineAbove(centre - 1), Vector(lineAbove(centre + 1) - lineAbove(centre - 1))};
        for (Index line = 0; line < band.window.n_elem; ++line) {
            // The squares of neighbouring windows sum to one.
            const double offset = static_cast<double>(grid.binsPerOctave) *
                                      std::log2(static_cast<double>(band.firstLine + line) * lineHz / grid.lowestHz) -
                                  centre;
            band.window[line] = std::max(0.0F, std::cos(static_cast<float>(std::numbers::pi / 2 * offset)));
        }
        bands_.push_back(std::move(band));
    }
}

Fft::Buffers Cqt::spectrumOf(std::span<const float> signal) const {
    Fft::Buffers buffers(paddedFrames_ * grid_.hopSamples);
    std::fill(std::ranges::copy(signal, buffers.samples().begin()).out, buffers.samples().end(), 0.0F);
    whole_.forward(buffers);
    return buffers;
}

void Cqt::analyseBand(std::span<const Complex> spectrum, Index bin, ComplexFft::Buffer& buffer) const {
    const Band& band = bands_[bin];
    const float gain = 2 / static_cast<float>(paddedFrames_ * grid_.hopSamples);
    std::ranges::fill(buffer.input(), Complex());
    for (Index line = 0; line < band.window.n_elem; ++line) {
        buffer.input()[line] = gain * band.window[line] * spectrum[band.firstLine + line];
    }
    band_.inverse(buffer);
}

void Cqt::analyse(std::span<const float> signal, ComplexMatrix& spectrogram, Context& context) const {
    Fft::Buffers spectrum = spectrumOf(signal);
    spectrogram.set_size(paddedFrames_ * rowsPerFrame_, grid_.bins);
    context.forEachBlock({0, grid_.bins}, 8, [&](Range bins) {
        ComplexFft::Buffer buffer(spectrogram.n_rows);
        for (Index bin = bins.begin; bin < bins.end; ++bin) {
            analyseBand(spectrum.bins(), bin, buffer);
            std::ranges::copy(buffer.output(), spectrogram.colptr(bin));
        }
    });
}

void Cqt::synthesise(const ComplexMatrix& spectrogram, std::span<float> signal, Context& context) const {
    std::vector<std::vector<Complex>> lines(grid_.bins);
    context.forEachBlock({0, grid_.bins}, 8, [&](Range bins) {
        ComplexFft::Buffer buffer(spectrogram.n_rows);
        for (Index bin = bins.begin; bin < bins.end; ++bin) {
            std::copy_n(spectrogram.colptr(bin), spectrogram.n_rows, buffer.input().begin());
            band_.forward(buffer);
            lines[bin].assign(buffer.output().data(), buffer.output().data() + bands_[bin].window.n_elem);
        }
    });
    Fft::Buffers spectrum(paddedFrames_ * grid_.hopSamples);
    std::ranges::fill(spectrum.bins(), Complex());
    const float gain = 0.5F / static_cast<float>(spectrogram.n_rows);
    for (Index bin = 0; bin < grid_.bins; ++bin) {
        for (Index line = 0; line < lines[bin].size(); ++line) {
            spectrum.bins()[bands_[bin].firstLine + line] += gain * bands_[bin].window[line] * lines[bin][line];
        }
    }
    whole_.inverse(spectrum);
    std::copy_n(spectrum.samples().begin(), signal.size(), signal.begin());
}

Matrix Cqt::magnitudes(std::span<const float> signal, Context& context) const {
    Fft::Buffers spectrum = spectrumOf(signal);
    Matrix pooled(grid_.bins, grid_.frames(samples_));
    context.forEachBlock({0, grid_.bins}, 8, [&](Range bins) {
        ComplexFft::Buffer buffer(paddedFrames_ * rowsPerFrame_);
        // Half a frame of zeros first, so that frame m is centred on sample m · hop.
        Vector fine(buffer.output().size() + rowsPerFrame_ / 2);
        for (Index bin = bins.begin; bin < bins.end; ++bin) {
            analyseBand(spectrum.bins(), bin, buffer);
            kernels::magnitudes(buffer.output().data(), columnOf(fine, 0).subspan(rowsPerFrame_ / 2));
            for (Index frame = 0; frame < pooled.n_cols; ++frame) {
                pooled(bin, frame) = kernels::sum(columnOf(fine, 0).subspan(frame * rowsPerFrame_, rowsPerFrame_)) /
                                     static_cast<float>(rowsPerFrame_);
            }
        }
    });
    return pooled;
}

void Cqt::scale(ComplexMatrix& spectrogram, const Matrix& pooled, Context& context) const {
    context.forEach(grid_.bins, [&](Index bin) {
        // The last frame holds through the padding.
        const auto at = [&](Index frame) { return pooled(bin, std::min(frame, pooled.n_cols - 1)); };
        for (Index frame = 0; frame < paddedFrames_; ++frame) {
            const float slope = (at(frame + 1) - at(frame)) / static_cast<float>(rowsPerFrame_);
            for (Index row = 0; row < rowsPerFrame_; ++row) {
                spectrogram(frame * rowsPerFrame_ + row, bin) *= at(frame) + slope * static_cast<float>(row);
            }
        }
    });
}

} // namespace tessera
