#include "core/demo/Bees.h"

#include "core/base/Random.h"
#include "core/demo/Studio.h"

#include <numbers>

namespace tessera::demo {
namespace {

constexpr double flightSeconds = 48;

/// Glides smoothly between random values from -1 to 1.
class Drift {
public:
    Drift(Random random, double turnsPerSecond) : random_(random), step_(turnsPerSecond / rateHz) {}

    double operator()() {
        along_ += step_;
        if (along_ >= 1) {
            along_ -= 1;
            from_ = std::exchange(to_, random_.between(-1, 1));
        }
        return std::lerp(from_, to_, along_ * along_ * (3 - 2 * along_));
    }

private:
    Random random_;
    double step_;
    double along_ = 1;
    double from_ = 0;
    double to_ = 0;
};

/// The MIDI pitch that the swarm gathers around. It lingers on each semitone and slides to the next.
double swarmPitch(double seconds) {
    const double climb = 44.5 + 27 * (1 - std::abs(2 * seconds / flightSeconds - 1));
    return climb - 0.9 * std::sin(2 * std::numbers::pi * climb) / (2 * std::numbers::pi);
}

/// A sawtooth with its jump rounded off over one sample each way, against aliasing.
double wingBeat(double phase, double step) {
    const double after = std::max(0.0, 1 - phase / step);
    const double before = std::max(0.0, 1 - (1 - phase) / step);
    return 2 * phase - 1 + after * after - before * before;
}

void addBee(Matrix& samples, const std::vector<double>& swarmHz, std::uint64_t bee, double loudness,
            double strayCents) {
    Random noise(bee, 0);
    Drift stray(Random(bee, 1), 2.3);
    Drift flutter(Random(bee, 2), 13);
    Drift distance(Random(bee, 3), 1.7);
    Resonator body(noise.between(1100, 1500), 900);
    Resonator wings(noise.between(2600, 3400), 1800);
    double phase = 0;
    double mellow = 0;
    for (Index n = 0; n < samples.n_rows; ++n) {
        const double cents = strayCents * stray() + 22 * flutter();
        const double step = swarmHz[n] * (1 + cents / 1731) / rateHz;
        phase += step - std::floor(phase + step);
        const double beat = wingBeat(phase, step);
        mellow += 0.3 * (beat - mellow);
        // Air rushes in time with the wings.
        const double buzz = mellow + 0.5 * body(beat) + wings(0.4 * beat + 0.12 * phase * noise.between(-1, 1));
        samples[n] += static_cast<float>(loudness * (1 + 0.45 * distance()) * buzz);
    }
}

} // namespace

Sound swarmOfBees() {
    std::vector<double> swarmHz(samplesIn(flightSeconds));
    for (Index n = 0; n < swarmHz.size(); ++n) {
        swarmHz[n] = midiToHertz(swarmPitch(static_cast<double>(n) / rateHz));
    }
    Matrix samples(swarmHz.size(), 1);
    // One bee is near and holds the pitch. The others are further off and stray more.
    addBee(samples, swarmHz, 1, 1, 25);
    addBee(samples, swarmHz, 2, 0.45, 45);
    addBee(samples, swarmHz, 3, 0.25, 90);
    addBee(samples, swarmHz, 4, 0.12, 250);
    return master(std::move(samples));
}

} // namespace tessera::demo
