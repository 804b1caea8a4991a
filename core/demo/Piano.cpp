#include "core/demo/Piano.h"

#include "core/base/Random.h"
#include "core/demo/Studio.h"

#include <numbers>

namespace tessera::demo {
namespace {

constexpr double releaseSeconds = 0.05;

void addDecayingSine(std::vector<double>& wave, double hertz, double amplitude, double decaySeconds) {
    const std::complex<double> turn =
        std::polar(std::exp(-1 / (decaySeconds * rateHz)), 2 * std::numbers::pi * hertz / rateHz);
    // y(n) = 2 Re(z) y(n-1) - |z|² y(n-2) is the imaginary part of zⁿ.
    double previous = 0;
    double current = amplitude * turn.imag();
    for (double& sample : wave) {
        sample += previous;
        previous = std::exchange(current, 2 * turn.real() * current - std::norm(turn) * previous);
    }
}

} // namespace

void addPianoNote(Matrix& samples, double onsetSeconds, double heldSeconds, int pitch, double loudness) {
    const Index onset = samplesIn(onsetSeconds);
    std::vector<double> wave(std::min(samplesIn(heldSeconds + 6 * releaseSeconds), samples.n_rows - onset));
    const double fundamentalHz = midiToHertz(pitch);
    const double sustainSeconds = 1.5 * std::sqrt(262 / fundamentalHz);
    for (double partial = 1; partial <= 18 && partial * fundamentalHz < 7000; ++partial) {
        // Stiffness stretches the partials, and a hammer at an eighth of the string leaves out every eighth.
        const double hertz = partial * fundamentalHz * std::sqrt(1 + 2e-4 * partial * partial);
        const double amplitude =
            std::abs(std::sin(std::numbers::pi * partial / 8)) / std::pow(partial, 1.7) * std::exp(-hertz / 5000);
        const double decaySeconds = sustainSeconds / (1 + hertz / 1500);
        // Two strings, a hair apart: one dies quickly and the other rings on.
        addDecayingSine(wave, hertz * 0.9996, 0.6 * amplitude, 0.25 * decaySeconds);
        addDecayingSine(wave, hertz * 1.0003, 0.4 * amplitude, decaySeconds);
    }

    Random noise(static_cast<std::uint64_t>(pitch), onset);
    Resonator hammer(900, 1200);
    for (Index n = 0; n < wave.size(); ++n) {
        const double seconds = static_cast<double>(n) / rateHz;
        const double thump = seconds < 0.1 ? 0.12 * hammer(noise.between(-1, 1)) * std::exp(-seconds / 0.012) : 0;
        const double damper = seconds < heldSeconds ? 1 : std::exp((heldSeconds - seconds) / releaseSeconds);
        samples[onset + n] +=
            static_cast<float>(loudness * std::min(1.0, seconds / 0.003) * damper * (wave[n] + thump));
    }
}

Sound odeToJoy() {
    struct Note {
        int pitch;
        double beats;
    };
    constexpr double beatSeconds = 0.46;
    constexpr double leadInSeconds = 0.1;
    const std::vector<Note> opening{{66, 1}, {66, 1}, {67, 1}, {69, 1}, {69, 1}, {67, 1},
                                    {66, 1}, {64, 1}, {62, 1}, {62, 1}, {64, 1}, {66, 1}};
    const std::vector<Note> halfClose{{66, 1.5}, {64, 0.5}, {64, 2}};
    const std::vector<Note> fullClose{{64, 1.5}, {62, 0.5}, {62, 2}};
    // One for each half of a bar, in D major.
    const std::vector<int> tonic{50, 54, 57};
    const std::vector<int> dominant{45, 52, 61};
    const std::vector<int> subdominant{47, 55, 59};
    const std::vector<int> tonicOverFifth{45, 54, 57};
    const std::vector<int> dominantSeventh{45, 55, 61};
    const std::vector<std::vector<int>> chords{
        tonic, tonic, tonicOverFifth, dominant, subdominant, tonic, tonicOverFifth,  dominant,
        tonic, tonic, tonicOverFifth, dominant, subdominant, tonic, dominantSeventh, tonic};

    Matrix samples(samplesIn(15.2), 1);
    double seconds = leadInSeconds;
    for (const auto* phrase : {&opening, &halfClose, &opening, &fullClose}) {
        for (const Note& note : *phrase) {
            addPianoNote(samples, seconds, note.beats * beatSeconds - 0.07, note.pitch, 1);
            seconds += note.beats * beatSeconds;
        }
    }
    seconds = leadInSeconds;
    for (const std::vector<int>& chord : chords) {
        for (const int pitch : chord) {
            addPianoNote(samples, seconds, 2 * beatSeconds - 0.07, pitch, 0.36);
        }
        seconds += 2 * beatSeconds;
    }
    return master(std::move(samples));
}

} // namespace tessera::demo
