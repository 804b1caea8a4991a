#include "core/methods/mosaic/live/Mixer.h"

#include "core/kernels/Cells.h"

#include <numbers>

namespace tessera::mosaic::live {

Mixer::Mixer(const Timing& timing, Index channels)
    : timing_(timing), meter_(timing.filterLayout, timing.rateHz),
      spread_(timing.filterLayout, timing.rateHz, meter_.stft().windowSamples()), binGains_(meter_.stft().bins()),
      piece_(timing.longestHopSamples() + timing.fadeSamples, channels),
      pieceInWindow_((meter_.stft().windowSamples() - piece_.n_rows) / 2), unwindowing_(piece_.n_rows),
      fadeIn_(timing.fadeSamples), tail_(timing.fadeSamples, channels),
      highPasses_(channels, LiveSubsonicFilter(timing.rateHz)) {
    const Vector& window = meter_.stft().window();
    for (Index channel = 0; channel < channels; ++channel) {
        spectra_.emplace_back(window.n_elem);
    }
    for (Index n = 0; n < unwindowing_.size(); ++n) {
        unwindowing_[n] = 1 / (window[pieceInWindow_ + n] * static_cast<float>(window.n_elem));
    }
    for (Index n = 0; n < fadeIn_.size(); ++n) {
        const double along = (static_cast<double>(n) + 0.5) / static_cast<double>(fadeIn_.size());
        fadeIn_[n] = static_cast<float>(0.5 - 0.5 * std::cos(std::numbers::pi * along));
    }
}

/// The rounding belongs to the diagonal and not to the row, so a voice that goes on loses no sample.
Index Mixer::pieceStartIn(const Page& page, const Row& row, Index frame) const {
    const auto now = static_cast<std::int64_t>(frame);
    const SamplePlace place = timing_.samplesIn(now) + timing_.samplesIn(row.step - now);
    return static_cast<Index>(place - page.sound.first) - timing_.latencySamples();
}

std::span<const float> Mixer::samplesOf(const Row& row, Index frame, const PageCache& pageCache) const {
    const Page& page = pageCache.pageOf(row);
    return columnOf(page.sound.samples, 0).subspan(pieceStartIn(page, row, frame), piece_.n_rows);
}

void Mixer::mix(Index frame, std::span<const Voice> voices, const PageCache& pageCache) {
    frame_ = frame;
    silent_ = voices.empty();
    for (Index channel = 0; channel < spectra_.size() && !silent_; ++channel) {
        const std::span<float> samples = spectra_[channel].samples();
        std::ranges::fill(samples, 0.0F);
        for (const Voice& voice : voices) {
            const Page& page = pageCache.pageOf(voice.row);
            const Index first = pieceStartIn(page, voice.row, frame) - pieceInWindow_;
            const kernels::Term term{page.sound.samples.colptr(channel) + first, voice.gain};
            kernels::addTerms({&term, 1}, samples);
        }
        kernels::multiply(samples.data(), meter_.stft().window().memptr(), samples);
        meter_.stft().fft().forward(spectra_[channel]);
    }
}

void Mixer::measureBands(std::span<float> powers) {
    std::ranges::fill(powers, 0.0F);
    for (Index channel = 0; channel < spectra_.size() && !silent_; ++channel) {
        meter_.addPowers(spectra_[channel], powers);
    }
    kernels::scale(powers.data(), 1 / static_cast<float>(spectra_.size()), powers);
}

void Mixer::filter(std::span<const float> bandGains) {
    if (silent_) {
        piece_.zeros();
        return;
    }
    spread_.apply(bandGains, binGains_);
    for (Index channel = 0; channel < spectra_.size(); ++channel) {
        Fft::Buffers& own = spectra_[channel];
        std::ranges::transform(own.bins(), binGains_, own.bins().begin(), std::multiplies());
        meter_.stft().fft().inverse(own);
        kernels::multiply(&own.samples()[pieceInWindow_], unwindowing_.data(), columnOf(piece_, channel));
    }
}

const Matrix& Mixer::finish(float gain) {
    const Index hopSamples = timing_.startOf(frame_ + 1) - timing_.startOf(frame_);
    for (Index channel = 0; channel < piece_.n_cols; ++channel) {
        const std::span<float> samples = columnOf(piece_, channel);
        const std::span<float> tail = columnOf(tail_, channel);
        kernels::scale(samples.data(), gain, samples);
        for (Index n = 0; n < tail.size(); ++n) {
            samples[n] = tail[n] + fadeIn_[n] * (samples[n] - tail[n]);
        }
        std::ranges::copy(samples.subspan(hopSamples, tail.size()), tail.begin());
        for (float& sample : samples.first(hopSamples)) {
            sample = highPasses_[channel].next(sample);
        }
    }
    return piece_;
}

} // namespace tessera::mosaic::live
