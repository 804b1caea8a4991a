#include "core/dsp/Onsets.h"

#include "tests/support/Signals.h"

namespace tessera::test {
namespace {

/// Bursts of noise that die away, each 6 dB weaker than the last, over `ground`.
Sound burstsOver(Sound ground, const std::vector<double>& startSeconds) {
    double level = 2;
    for (const double start : startSeconds) {
        const Sound burst = noise(0.15, std::lround(1000 * start), ground.rateHz);
        const Index first = std::lround(start * ground.rateHz);
        for (Index sample = 0; sample < burst.length(); ++sample) {
            ground.samples[first + sample] += level * burst.samples[sample] * std::exp(-60.0 * sample / ground.rateHz);
        }
        level /= 2;
    }
    return ground;
}

std::vector<double> onsetSecondsOf(const Sound& sound, Index blockSamples = 4096) {
    std::vector<double> seconds;
    OnsetFinder finder(sound.rateHz, sound.channels(), [&](Onset onset, const Matrix& /*samples*/, Index /*row*/) {
        seconds.push_back(static_cast<double>(onset.sample) / sound.rateHz);
    });
    for (Index first = 0; first < sound.length(); first += blockSamples) {
        finder.take(sound.samples.rows(first, std::min(first + blockSamples, sound.length()) - 1));
    }
    finder.finish();
    return seconds;
}

const std::vector<double> burstSeconds{0, 0.2113, 0.33, 0.9071, 1.5};

/// A hit is started a millisecond before its onset, so an onset that is found within that loses none of its attack.
auto areTheBursts() {
    return testing::Pointwise(testing::DoubleNear(0.001), burstSeconds);
}

} // namespace

TEST(Onsets, AreFoundToTheMillisecondAtAnyRateAndLevel) {
    for (const int rateHz : {8000, 22050, 48000, 96000}) {
        for (const float gain : {1e-4F, 1.0F, 1e4F}) {
            const Sound sound = burstsOver(silence(2, rateHz), burstSeconds);
            EXPECT_THAT(onsetSecondsOf({rateHz, gain * sound.samples}), areTheBursts()) << rateHz << " " << gain;
        }
    }
}

TEST(Onsets, AreFoundUnderALoudBassAnOffsetAndInOppositePhase) {
    const Matrix wave = burstsOver(tone(55, 2), burstSeconds).samples;
    EXPECT_THAT(onsetSecondsOf({usualRateHz, arma::join_rows(wave, -wave) + 0.4F}), areTheBursts());
}

TEST(Onsets, DoNotDependOnTheBlocks) {
    const Sound sound = burstsOver(silence(2), burstSeconds);
    for (const Index blockSamples : {1, 127, 100000}) {
        EXPECT_EQ(onsetSecondsOf(sound, blockSamples), onsetSecondsOf(sound));
    }
}

TEST(Onsets, ASteadySoundHasOnlyItsStartAndSilenceHasNone) {
    EXPECT_THAT(onsetSecondsOf(tone(440, 2, usualRateHz, 5)), testing::SizeIs(1));
    EXPECT_THAT(onsetSecondsOf(noise(2)), testing::SizeIs(1));
    EXPECT_THAT(onsetSecondsOf({usualRateHz, silence(1).samples + 0.3F}), testing::IsEmpty());
}

} // namespace tessera::test
