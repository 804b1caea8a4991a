#include "core/demo/Pieces.h"

#include "core/demo/Drums.h"
#include "core/demo/Piano.h"
#include "core/demo/Studio.h"
#include "core/dsp/Resample.h"

#include <numbers>

namespace tessera::demo {
namespace {

constexpr double loopSeconds = 2;

Matrix onPiano(const std::vector<Score::Note>& notes, double seconds, double loudness) {
    Matrix samples(samplesIn(seconds), 1);
    for (const Score::Note& note : notes) {
        addPianoNote(samples, note.onsetSeconds, note.seconds, static_cast<int>(note.pitch), loudness);
    }
    return samples;
}

/// Each partial is a multiple of the pitch and an amplitude.
template <typename Envelope>
void addPartials(Matrix& samples, const Score::Note& note, const std::vector<std::pair<double, double>>& partials,
                 const Envelope& envelope) {
    const double radiansPerSecond = 2 * std::numbers::pi * midiToHertz(note.pitch);
    for (Index n = 0; n < samplesIn(note.seconds); ++n) {
        const double seconds = static_cast<double>(n) / rateHz;
        double wave = 0;
        for (const auto& [multiple, amplitude] : partials) {
            wave += amplitude * std::sin(multiple * radiansPerSecond * seconds);
        }
        samples[samplesIn(note.onsetSeconds) + n] += static_cast<float>(envelope(seconds / note.seconds) * wave);
    }
}

} // namespace

Score threeNotesScore() {
    return {{{0.25, 60, 0.6},
             {1, 64, 0.6},
             {1.75, 67, 0.6},
             {2.5, 60, 0.6},
             {2.5, 64, 0.6},
             {3.25, 64, 0.6},
             {3.25, 67, 0.6},
             {4, 60, 1},
             {4, 64, 1},
             {4, 67, 1}}};
}

Sound threeNotes() {
    return master(onPiano(threeNotesScore().notes, 5.4, 1));
}

Sound beatLoop() {
    const Sound beat = playDrums(drumScore(), loopSeconds);
    return {rateHz, 0.6F * resample(beat.samples, beat.rateHz, rateHz, Context(1))};
}

Sound bassLoop() {
    return {rateHz, onPiano({{0, 45, 0.3}, {0.375, 45, 0.2}, {0.75, 48, 0.2}, {1, 43, 0.3}, {1.5, 40, 0.25}},
                            loopSeconds, 0.25)};
}

Sound tuneLoop() {
    return {rateHz,
            onPiano({{0, 76, 0.2}, {0.25, 72, 0.2}, {0.5, 69, 0.3}, {1, 74, 0.1}, {1.125, 76, 0.3}, {1.5, 79, 0.25}},
                    loopSeconds, 0.2)};
}

Sound trackOfLoops() {
    const std::array loops{beatLoop(), bassLoop(), tuneLoop()};
    const Index length = samplesIn(loopSeconds);
    Sound track{rateHz, Matrix(loopSlots.front().size() * length, 1)};
    for (Index slot = 0; slot < loopSlots.front().size(); ++slot) {
        for (Index loop = 0; loop < loops.size(); ++loop) {
            track.samples.rows(slot * length, (slot + 1) * length - 1) +=
                (loopSlots.at(loop)[slot] == 'x' ? 1.0F : 0.0F) * loops.at(loop).samples;
        }
    }
    return track;
}

Sound reedsAndBells() {
    const std::vector<double> reeds{50, 57, 53, 60, 55, 62, 52, 59, 48, 55, 57, 52};
    const std::vector<double> bells{74, 69, 77, 72, 67, 79, 71, 76};
    Matrix samples(samplesIn(13), 1);
    for (Index note = 0; note < 2 * reeds.size(); ++note) {
        const double onset = 0.1 + 0.5 * static_cast<double>(note);
        addPartials(samples, {onset, reeds[note % reeds.size()], 0.45},
                    {{1, 1}, {3, 0.6}, {5, 0.4}, {7, 0.25}, {9, 0.12}},
                    [](double along) { return 0.6 * std::sin(std::numbers::pi * along); });
        if (note % 3 != 1) {
            addPartials(samples, {onset + 0.25, bells[note % bells.size()], 0.5},
                        {{1, 1}, {2, 0.5}, {4, 0.3}, {5.4, 0.2}},
                        [](double along) { return std::min(1.0, 200 * along) * std::exp(-4 * along) * (1 - along); });
        }
    }
    return master(std::move(samples));
}

} // namespace tessera::demo
