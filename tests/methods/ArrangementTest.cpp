#include "core/arrangement/Filter.h"
#include "core/arrangement/Render.h"
#include "tests/support/Signals.h"

#include <rapidcheck/gtest.h>

namespace tessera::test {
namespace {

/// One second at the usual rate, with no grains yet.
Arrangement arrangementOn(const std::vector<Sound>& sounds, Index channels = 1) {
    std::vector<ArrangedSound> arranged;
    arranged.reserve(sounds.size());
    for (const Sound& sound : sounds) {
        arranged.push_back({.recording = recordingOf(share(sound), arranged.size())});
    }
    return {usualRateHz, channels, usualRateHz, share(std::move(arranged))};
}

/// It covers the whole second, with each band's gain from `stepOfBand`.
Filter filterWith(const std::function<int(Index frame, double hertz)>& stepOfBand) {
    Filter filter{{1024.0 / usualRateHz, 256.0 / usualRateHz, 1}, {-1024, 256}};
    for (Index frame = 0; frame < 96; ++frame) {
        for (Index band = 0; band < filter.layout.bands(); ++band) {
            filter.bandSteps.push_back(
                static_cast<std::int8_t>(stepOfBand(frame, filter.layout.hertzOf(static_cast<double>(band)))));
        }
    }
    return filter;
}

/// Single precision, through two FFTs.
constexpr double fftRounding = 1e-5;

} // namespace

TEST(Arrangement, CopiesAnUntransposedGrainSampleForSampleUnderItsEnvelope) {
    const Sound source = noise(1);
    Arrangement arrangement = arrangementOn({source});
    arrangement.grains = {{.targetSeconds = 0.2,
                           .sourceSeconds = 0.5,
                           .sign = -1,
                           .envelope = {{0, 0.5}, {0.1, 0.5}, {0.3, 0}},
                           .keepsSubsonics = true}};
    Context context;
    const Sound mix = render(arrangement, context);
    EXPECT_TRUE(identical(mix.samples.rows(4410, 6614), -0.5F * source.samples.rows(11025, 13229)));
    EXPECT_FLOAT_EQ(mix.samples[8820], -0.25F * source.samples[15435]);
    EXPECT_EQ(rmsOf(mix, {0, 0.2}) + rmsOf(mix, {0.5, 1}), 0);
}

TEST(Arrangement, TransposesAndChangesTheRateWithoutAliasing) {
    Context context;
    for (const double semitones : {-36.0, -7.0, 0.0, 5.0, 24.0}) {
        Arrangement arrangement = arrangementOn({tone(1000, 5, 48000)});
        arrangement.grains = {{.semitones = semitones, .envelope = {{0, 1}, {1, 1}}}};
        const Matrix exact = tone(1000 * semitonesToRatio(semitones), 1).samples;
        // The reader's nearest fraction and its window each leave about -60 dB. The onset is no pure tone.
        EXPECT_LT(relativeError(render(arrangement, context).samples.rows(500, 20000), exact.rows(500, 20000)), 2e-3)
            << semitones;
    }
    Arrangement tooHigh = arrangementOn({tone(7000, 3)});
    tooHigh.grains = {{.semitones = 12, .envelope = {{0, 1}, {1, 1}}}};
    EXPECT_LT(rmsOf(render(tooHigh, context), {0.1, 0.9}), 0.3 * decibelsToRatio(-65));
}

TEST(Arrangement, FilterScalesEachBandAndThenTheLevel) {
    Context context;
    for (const auto& [hertz, gain] : std::map<double, double>{{300, 1}, {4000, 0.1}}) {
        Filter filter = filterWith([](Index /*frame*/, double centreHz) { return centreHz < 1000 ? 0 : -40; });
        filter.levels = {2};
        Arrangement arrangement = arrangementOn({tone(hertz, 1)});
        arrangement.grains = {{.envelope = {{0, 1}, {1, 1}}, .filter = share(filter)}};
        // The window's side lobes reach the other gain at about -80 dB.
        EXPECT_LT(relativeError(render(arrangement, context).samples.rows(2000, 20000),
                                2 * gain * tone(hertz, 1).samples.rows(2000, 20000)),
                  1e-3);
    }
}

RC_GTEST_PROP(Arrangement, AnyStretchIsAsInTheWholeAndTheStemsSumToIt, (std::uint16_t seed)) {
    const Sound stereo{8000, arma::join_rows(noise(0.7, seed, 8000).samples, noise(0.7, seed + 1, 8000).samples)};
    Arrangement arrangement = arrangementOn({noise(0.5, seed), stereo}, *rc::gen::inRange<Index>(1, 3));
    const auto filter = share(filterWith(
        [](Index frame, double hertz) { return static_cast<int>(static_cast<double>(frame) + hertz) % 30 - 15; }));
    for (Index number = 0; number < 4; ++number) {
        arrangement.grains.push_back({.sound = number % 2,
                                      .targetSeconds = *rc::gen::inRange(-20, 100) / 100.0,
                                      .sourceSeconds = *rc::gen::inRange(-10, 60) / 100.0,
                                      .semitones = static_cast<double>(*rc::gen::inRange(-13, 13)),
                                      .envelope = {{0, 0}, {0.05, 1}, {0.3, 0}},
                                      .filter = number < 3 ? filter : nullptr});
    }
    Context context(1);
    const Matrix whole = render(arrangement, context).samples;
    const auto first = *rc::gen::inRange<Index>(0, 20000);
    const auto length = *rc::gen::inRange<Index>(1, 2000);
    const Matrix stretch = Renderer(arrangement).stretch(static_cast<SamplePlace>(first), length, context);
    RC_ASSERT(peakOf(stretch - whole.rows(first, first + length - 1)) < fftRounding);
    RC_ASSERT(peakOf(render(withOnly(arrangement, {0}), context).samples +
                     render(withOnly(arrangement, {1}), context).samples - whole) < fftRounding);
}

} // namespace tessera::test
