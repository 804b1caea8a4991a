#include "core/dsp/Character.h"

#include "core/dsp/Condition.h"
#include "core/dsp/Stft.h"

namespace tessera {
namespace {

// Frames of 46 ms, 10 ms apart. They are padded to twice their length, so that an autocorrelation does not wrap around.
constexpr int listeningRateHz = 11025;
constexpr Index frameSamples = 512;
constexpr Index frameHopSamples = 110;
constexpr Index paddedSamples = 2 * frameSamples;
constexpr Index paddedBins = paddedSamples / 2 + 1;

constexpr Index binOf(double hertz) {
    return static_cast<Index>(hertz * paddedSamples / listeningRateHz);
}

/// Counts how often something holds.
class Tally {
public:
    void add(double holds) {
        sum_ += holds;
        ++count_;
    }
    void addWhether(bool holds) { add(holds ? 1 : 0); }
    [[nodiscard]] double share() const { return count_ == 0 ? 0 : sum_ / count_; }

private:
    double sum_ = 0;
    double count_ = 0;
};

struct HeardFrames {
    /// One column a frame.
    Matrix magnitudes;
    Vector levelsDb;
    /// As a MIDI pitch. 0 where there is none that a voice could speak at.
    Vector pitches;
    /// The level that one frame in twenty reaches.
    float loudDb = 0;

    [[nodiscard]] Index count() const { return levelsDb.n_elem; }
    [[nodiscard]] bool sounds(Index frame) const { return levelsDb[frame] > loudDb - 30; }
    [[nodiscard]] bool isVoiced(Index frame) const { return sounds(frame) && pitches[frame] > 0; }
};

/// Turns the spectrum in `buffers` into the autocorrelation of its bins from `lowestBin` on, which is 1 at no lag.
Vector autocorrelationOf(const Fft& fft, Fft::Buffers& buffers, Index lowestBin) {
    std::ranges::transform(buffers.bins(), buffers.bins().begin(), [](Complex bin) { return std::norm(bin); });
    std::ranges::fill(buffers.bins().first(lowestBin), 0);
    fft.inverse(buffers);
    return Vector(buffers.samples().data(), frameSamples / 2) / (buffers.samples()[0] + 1e-30F);
}

/// The highest peak, with a slight preference for short lags, as in Boersma's method of 1993.
float spokenPitchOf(const Vector& correlation) {
    constexpr Index shortestLag = listeningRateHz / 1000;
    constexpr Index longestLag = listeningRateHz / 70;
    const auto scoreOf = [&](Index lag) { return correlation[lag] - 0.03 * std::log2(static_cast<double>(lag)); };
    Index best = 0;
    for (Index lag = shortestLag; lag < longestLag; ++lag) {
        const bool isPeak = correlation[lag] > correlation[lag - 1] && correlation[lag] >= correlation[lag + 1];
        best = isPeak && (best == 0 || scoreOf(lag) > scoreOf(best)) ? lag : best;
    }
    if (best == 0 || correlation[best] < 0.7F) {
        return 0;
    }
    const double before = correlation[best - 1];
    const double after = correlation[best + 1];
    const double hertz =
        listeningRateHz / (static_cast<double>(best) + (before - after) / (before - 2 * correlation[best] + after) / 2);
    return hertz < 400 ? static_cast<float>(hertzToMidi(hertz)) : 0;
}

HeardFrames heardFramesOf(const Matrix& mono, const Context& context) {
    const Vector window = Stft(frameSamples, frameHopSamples).window();
    const Fft fft(paddedSamples);
    const auto transform = [&fft](const Vector& frame, Fft::Buffers& buffers) {
        std::fill(std::ranges::copy(frame, buffers.samples().begin()).out, buffers.samples().end(), 0.0F);
        fft.forward(buffers);
    };
    Fft::Buffers buffers(paddedSamples);
    transform(window, buffers);
    const Vector windowCorrelation = autocorrelationOf(fft, buffers, 0);

    const Index count = 1 + (mono.n_rows - frameSamples) / frameHopSamples;
    HeardFrames frames{Matrix(paddedBins, count), Vector(count), Vector(count)};
    for (Index frame = 0; frame < count; ++frame) {
        context.throwIfCancelled();
        transform(mono.rows(frame * frameHopSamples, frame * frameHopSamples + frameSamples - 1) % window, buffers);
        std::ranges::transform(buffers.bins(), frames.magnitudes.colptr(frame),
                               [](Complex bin) { return std::abs(bin); });
        frames.levelsDb[frame] = 10 * std::log10(arma::accu(arma::square(frames.magnitudes.col(frame))) + 1e-30F);
        frames.pitches[frame] = spokenPitchOf(autocorrelationOf(fft, buffers, binOf(70) + 1) / windowCorrelation);
    }
    frames.loudDb = Vector(arma::sort(frames.levelsDb))[count * 19 / 20];
    return frames;
}

void measurePitch(Character& character, const HeardFrames& frames) {
    constexpr Index apart = 4;
    constexpr float leastSemitones = 0.3F;
    constexpr float leapSemitones = 4;
    Tally voiced;
    Tally gliding;
    Tally rising;
    for (Index frame = apart; frame < frames.count(); ++frame) {
        if (frames.sounds(frame)) {
            voiced.addWhether(frames.isVoiced(frame));
        }
        const float change = frames.pitches[frame] - frames.pitches[frame - apart];
        if (frames.isVoiced(frame) && frames.isVoiced(frame - apart / 2) && frames.isVoiced(frame - apart) &&
            std::abs(change) < leapSemitones) {
            gliding.addWhether(std::abs(change) > leastSemitones);
            rising.addWhether(change > leastSemitones);
        }
    }
    character.voicedShare = voiced.share();
    character.glidingShare = gliding.share();
    character.risingShare = rising.share();
}

void measureLevel(Character& character, const HeardFrames& frames) {
    constexpr Index apart = 3;
    constexpr Index gapReach = 20;
    const Vector& levels = frames.levelsDb;
    Tally falling;
    Tally gaps;
    Tally sounding;
    for (Index frame = apart; frame < frames.count(); ++frame) {
        if (frames.sounds(frame)) {
            falling.addWhether(levels[frame] < levels[frame - apart]);
        }
        const Range around = Range{frame, frame + 1}.widened(gapReach, {0, frames.count()});
        const float shoulderDb =
            std::min(levels.rows(around.begin, frame).max(), levels.rows(frame, around.end - 1).max());
        gaps.addWhether(shoulderDb > std::max(levels[frame] + 10, frames.loudDb - 20));
        sounding.addWhether(frames.sounds(frame));
    }
    character.fallingShare = falling.share();
    character.gapsPerSound = gaps.share() / std::max(sounding.share(), 1e-9);
}

double heldShareOf(const HeardFrames& frames) {
    constexpr Index apart = 15;
    constexpr Index reach = 12;
    // Under this lie the kick drums, which ring too.
    const Range bins{binOf(160), paddedBins - reach};
    Matrix peaks(paddedBins, frames.count());
    Tally held;
    for (Index frame = 0; frame < frames.count(); ++frame) {
        const Vector sums = arma::cumsum(frames.magnitudes.col(frame));
        for (Index bin = bins.begin; bin < bins.end; ++bin) {
            const float around = (sums[bin + reach] - sums[bin - reach - 1]) / (2 * reach + 1);
            peaks(bin, frame) = std::max(frames.magnitudes(bin, frame) - 1.5F * around, 0.0F);
        }
        if (frame >= apart && frames.sounds(frame) && frames.sounds(frame - apart)) {
            const auto sumAt = [&](Index which) {
                return arma::accu(frames.magnitudes.col(which).rows(bins.begin, bins.end - 1));
            };
            held.add(arma::accu(arma::min(peaks.col(frame), peaks.col(frame - apart))) /
                     (std::max(sumAt(frame), sumAt(frame - apart)) + 1e-30F));
        }
    }
    return held.share();
}

/// An attack is a rise of 6 dB in 30 ms, in the mean of bands that are about half an octave wide.
Index attacksOf(const HeardFrames& frames) {
    constexpr Index apart = 3;
    constexpr Index bands = 15;
    const arma::vec edges = arma::logspace(std::log10(binOf(60)), std::log10(binOf(5200)), bands + 1);
    const auto floorPower = static_cast<float>(decibelsToRatio(2 * (frames.loudDb - 60)));
    Vector rises(frames.count());
    for (Index band = 0; band < bands; ++band) {
        const auto own =
            frames.magnitudes.rows(static_cast<Index>(edges[band]), static_cast<Index>(edges[band + 1]) - 1);
        const Vector levels = 10 * arma::log10(arma::sum(arma::square(own), 0).t() + floorPower);
        const Index later = frames.count() - apart;
        rises.tail(later) += arma::clamp(levels.tail(later) - levels.head(later), 0, INFINITY) / bands;
    }
    Index attacks = 0;
    for (Index frame = 0; frame < frames.count(); ++frame) {
        const Range around = Range{frame, frame + 1}.widened(5, {0, frames.count()});
        attacks +=
            frames.sounds(frame) && rises[frame] > 6 && rises[frame] == rises.rows(around.begin, around.end - 1).max()
                ? 1
                : 0;
    }
    return attacks;
}

} // namespace

Character characterOf(const Sound& sound, const Context& context) {
    if (sound.seconds() < 1 || isSilent(sound)) {
        return {};
    }
    const HeardFrames frames = heardFramesOf(condition(sound, listeningRateHz, 1, context).samples, context);
    Character character{.heldShare = heldShareOf(frames), .attacks = attacksOf(frames), .seconds = sound.seconds()};
    measurePitch(character, frames);
    measureLevel(character, frames);
    return character;
}

} // namespace tessera
