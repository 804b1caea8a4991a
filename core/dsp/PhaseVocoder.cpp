#include "core/dsp/PhaseVocoder.h"

#include "core/kernels/Cells.h"

#include <numbers>

namespace tessera {
namespace {

/// The first peak among some bins, and the end of those that it owns. They reach to the trough after it.
std::pair<Index, Index> nextPeakIn(const Vector& powers, Range bins) {
    Index peak = bins.begin;
    while (peak + 1 < bins.end && powers[peak + 1] >= powers[peak]) {
        ++peak;
    }
    Index end = peak + 1;
    while (end < bins.end && powers[end] < powers[end - 1]) {
        ++end;
    }
    return {peak, end};
}

} // namespace

PhaseVocoderBank::PhaseVocoderBank(const Stft& stft, const FilterBank& bank, const Matrix& source)
    : stft_(stft), bank_(bank), source_(source), buffers_(stft.windowSamples()), powers_(stft.bins()),
      frame_(stft.bins(), source.n_cols), previousFrame_(frame_), heardFrame_(frame_),
      overlapped_(stft.windowSamples(), source.n_cols), hop_(stft.hopSamples(), source.n_cols),
      synthesisWindow_(stft.window()) {
    readers_.assign(bank.bands(), {frame_, frame_});
    Vector energy(stft.hopSamples());
    for (Index n = 0; n < stft.windowSamples(); ++n) {
        energy[n % energy.n_elem] += stft.window()[n] * stft.window()[n];
    }
    for (Index n = 0; n < stft.windowSamples(); ++n) {
        synthesisWindow_[n] /= static_cast<float>(stft.windowSamples()) * std::max(energy[n % energy.n_elem], 0.1F);
    }
}

void PhaseVocoderBank::transform(Index centreSample, Range bins, ComplexMatrix& into) {
    for (Index channel = 0; channel < source_.n_cols; ++channel) {
        stft_.analyseAt(columnOf(source_, channel), centreSample, buffers_);
        std::copy_n(buffers_.bins().data() + bins.begin, bins.size(), into.colptr(channel) + bins.begin);
    }
}

void PhaseVocoderBank::read(Index band, Index centreSample) {
    Reader& reader = readers_[band];
    const Range bins = bank_.gainsOf(band).bins();
    if (reader.centreSample > 0 && centreSample == reader.centreSample + stft_.hopSamples()) {
        reader.before.swap(reader.now);
    } else {
        transform(centreSample - stft_.hopSamples(), bins, reader.before);
    }
    transform(centreSample, bins, reader.now);
    reader.centreSample = centreSample;
}

Complex PhaseVocoderBank::turnOf(const Reader& reader, Index peak, std::optional<double> destination) const {
    const Index bin = destination ? static_cast<Index>(std::lround(*destination)) : peak;
    const ComplexMatrix& reference = destination ? reader.now : reader.before;
    std::complex<double> agreement;
    for (Index channel = 0; channel < source_.n_cols; ++channel) {
        agreement += std::complex<double>(previousFrame_(bin, channel)) *
                     std::conj(std::complex<double>(reference(peak, channel)));
    }
    if (destination) {
        agreement *= std::polar(1.0, 2 * std::numbers::pi * *destination * static_cast<double>(stft_.hopSamples()) /
                                         static_cast<double>(stft_.windowSamples()));
    }
    return std::norm(agreement) > 1e-40 ? Complex(agreement / std::sqrt(std::norm(agreement))) : 1;
}

void PhaseVocoderBank::addBand(Index band, Index centreSample, bool heard, FrequencyWarp* warp) {
    read(band, centreSample);
    const Reader& reader = readers_[band];
    const FilterBank::Shape& gains = bank_.gainsOf(band);
    const Range bins = gains.bins();
    for (Index bin = bins.begin; bin < bins.end; ++bin) {
        powers_[bin] = std::norm(reader.now(bin, 0)) + std::norm(reader.now(bin, source_.n_cols - 1));
    }
    if (warp != nullptr) {
        warp->align(columnOf(powers_, 0), bins);
    }
    for (Index begin = bins.begin; begin < bins.end;) {
        const auto [peak, end] = nextPeakIn(powers_, {begin, bins.end});
        const std::optional<double> destination = warp != nullptr ? warp->destinationOf(peak) : std::nullopt;
        const Complex turn = turnOf(reader, peak, destination);
        // A move down wraps around, so a bin that would land below the first lands after the last.
        const Index move = destination ? static_cast<Index>(std::lround(*destination)) - peak : 0;
        for (Index channel = 0; channel < source_.n_cols; ++channel) {
            for (Index bin = begin; bin < end; ++bin) {
                if (bin + move < frame_.n_rows) {
                    const Complex cell = gains.weights[bin - bins.begin] * turn * reader.now(bin, channel);
                    frame_(bin + move, channel) += cell;
                    heardFrame_(bin + move, channel) += heard ? cell : 0;
                }
            }
        }
        begin = end;
    }
}

const Matrix& PhaseVocoderBank::finishFrame() {
    for (Index channel = 0; channel < source_.n_cols; ++channel) {
        std::copy_n(heardFrame_.colptr(channel), stft_.bins(), buffers_.bins().data());
        stft_.fft().inverse(buffers_);
        const std::span<float> sum = columnOf(overlapped_, channel);
        kernels::multiplyAdd(buffers_.samples().data(), synthesisWindow_.memptr(), sum);
        std::copy_n(sum.begin(), hop_.n_rows, hop_.colptr(channel));
        std::fill(std::shift_left(sum.begin(), sum.end(), static_cast<std::ptrdiff_t>(hop_.n_rows)), sum.end(), 0.0F);
    }
    previousFrame_.swap(frame_);
    frame_.zeros();
    heardFrame_.zeros();
    return hop_;
}

} // namespace tessera
