#include "core/demo/Drums.h"

#include "core/base/Random.h"
#include "core/demo/Studio.h"

#include <numbers>

namespace tessera::demo {
namespace {

constexpr int drumRateHz = 44100;

struct Voice {
    /// A sine that falls to this pitch.
    double toneHz;
    double toneGain;
    double toneSeconds;
    /// A band of noise.
    double noiseHz;
    double noiseWidthHz;
    double noiseGain;
    double noiseSeconds;
};

constexpr std::array<Voice, 3> voices{{{55, 0.8, 0.12, 1200, 2000, 0.15, 0.004},
                                       {195, 0.4, 0.045, 2500, 4000, 0.8, 0.06},
                                       {0, 0, 1, 10500, 7000, 0.5, 0.03}}};

} // namespace

Sound drumHit(Index drum, double tuning) {
    const Voice& voice = voices.at(drum);
    const double ratio = semitonesToRatio(4 * tuning);
    Random noise(drum, static_cast<std::uint64_t>(100 * (tuning + 1)));
    Resonator first(ratio * voice.noiseHz, voice.noiseWidthHz, drumRateHz);
    Resonator second = first;
    Sound hit{drumRateHz, Matrix(drumRateHz / 2, 1)};
    double turns = 0;
    for (Index n = 0; n < hit.length(); ++n) {
        const double seconds = static_cast<double>(n) / drumRateHz;
        turns += ratio * voice.toneHz * (1 + 0.8 * std::exp(-seconds / 0.012)) / drumRateHz;
        const double tone =
            voice.toneGain * std::exp(-seconds / voice.toneSeconds) * std::sin(2 * std::numbers::pi * turns);
        const double rattle =
            voice.noiseGain * std::exp(-seconds / voice.noiseSeconds) * second(first(noise.between(-1, 1)));
        hit.samples[n] = static_cast<float>((tone + rattle) * std::min(1.0, 10 * (0.5 - seconds)));
    }
    return hit;
}

Score drumScore() {
    const std::array<std::string_view, 3> sixteenths{
        "x.....x...x.....x..x......x..x..", "....x.......x.......x.......x..x", "..x.x.x.x...x.x.x.x...x.x...x.x."};
    Score score;
    for (Index step = 0; step < sixteenths.front().size(); ++step) {
        for (Index drum = 0; drum < sixteenths.size(); ++drum) {
            if (sixteenths.at(drum)[step] == 'x') {
                score.hits.push_back({static_cast<double>(step + 1) / 8, drum});
            }
        }
    }
    return score;
}

Sound playDrums(const Score& score, double seconds, std::optional<Index> onlyDrum) {
    const std::array hits{drumHit(0, 0.3), drumHit(1, -0.2), drumHit(2, 0.1)};
    Sound sound{drumRateHz, Matrix(static_cast<Index>(seconds * drumRateHz), 1)};
    for (const Score::Hit& hit : score.hits) {
        const auto onset = static_cast<Index>(hit.onsetSeconds * drumRateHz);
        if (onset < sound.length() && onlyDrum.value_or(hit.drum) == hit.drum) {
            const Index length = std::min(hits.at(hit.drum).length(), sound.length() - onset);
            sound.samples.rows(onset, onset + length - 1) += 0.6F * hits.at(hit.drum).samples.head_rows(length);
        }
    }
    return sound;
}

Sound drumLoop() {
    return playDrums(drumScore(), 4.5);
}

Sound drumKit() {
    Matrix samples(drumRateHz / 4, 1);
    for (Index drum = 0; drum < voices.size(); ++drum) {
        for (const double tuning : {-0.7, 0.8}) {
            samples = arma::join_cols(samples, 0.6F * drumHit(drum, tuning).samples);
        }
    }
    return {drumRateHz, std::move(samples)};
}

} // namespace tessera::demo
