#include "core/dsp/Beats.h"
#include "core/dsp/Dtw.h"
#include "core/dsp/FilterBank.h"
#include "core/dsp/Stft.h"
#include "tests/support/Signals.h"

namespace tessera::test {
namespace {

Vector fluxOf(const Sound& sound) {
    Context context;
    const Matrix magnitudes = Stft(512, 128).magnitudes(columnOf(sound.samples, 0), context);
    Vector flux(magnitudes.n_cols);
    for (Index frame = 1; frame < flux.n_elem; ++frame) {
        flux[frame] = spectralFlux(columnOf(magnitudes, frame - 1), columnOf(magnitudes, frame));
    }
    return flux * static_cast<float>(flux.n_elem) / arma::accu(magnitudes);
}

} // namespace

TEST(Dtw, OnAHandWorkedMatrix) {
    const Matrix first{{1, 4, 2}};
    const Matrix second{{1, 2, 5, 2}};
    Dtw dtw(5, 5);
    EXPECT_EQ(dtw.compare({&first, {0, 3}}, {&second, {0, 4}}, {0, 1}), 2);
    EXPECT_TRUE(identical(dtw.localCosts(), {{0, 1, 4, 1}, {3, 2, 1, 2}, {1, 0, 3, 0}}));
    EXPECT_TRUE(identical(dtw.globalCosts(), {{0, 1, 5, 6}, {3, 2, 2, 4}, {4, 2, 5, 2}}));
    EXPECT_EQ(dtw.pairedWith(0), (Range{0, 2}));
    EXPECT_EQ(dtw.pairedWith(1), (Range{2, 3}));
    EXPECT_EQ(dtw.pairedWith(2), (Range{3, 4}));
}

TEST(FilterBank, HasTheCentresOfEquationOneAndBandsThatSumToOne) {
    EXPECT_NEAR(FilterBank(30, 10, 513).centreOf(1) * 22050, 188.9, 0.1);
    for (const auto& [filters, bands, bins] :
         {std::array<Index, 3>{30, 10, 513}, {16, 5, 33}, {1, 1, 5}, {100, 100, 9}}) {
        const FilterBank bank(filters, bands, bins);
        Vector sum(bins);
        for (Index band = 0; band < bands; ++band) {
            const FilterBank::Shape& gains = bank.gainsOf(band);
            std::transform(gains.weights.begin(), gains.weights.end(), &sum[gains.firstBin], &sum[gains.firstBin],
                           std::plus());
        }
        EXPECT_LT(peakOf(sum - 1), 1e-5) << filters;
    }
}

TEST(Beats, FindTheTempoAndTheBarsOfClickTracks) {
    constexpr double framesPerSecond = usualRateHz / 128.0;
    for (const double perMinute : {84, 100, 120, 137, 150}) {
        Sound clicks = noise(16);
        clicks.samples *= 0.01F;
        for (int beat = 0; beat < perMinute / 4; ++beat) {
            clicks.samples.submat(static_cast<Index>((0.3 + beat * 60 / perMinute) * usualRateHz), 0,
                                  arma::size(220, 1)) +=
                (beat % 4 == 1 ? 2.0F : 1.0F) * noise(0.01, 2).samples.head_rows(220);
        }
        const Beats beats = trackBeats(fluxOf(clicks), framesPerSecond);
        EXPECT_NEAR(beats.perMinute, perMinute, 0.5);
        for (const Index start : measureStarts(beats, fluxOf(clicks))) {
            EXPECT_NEAR(std::remainder((static_cast<double>(start) / framesPerSecond - 0.3) * perMinute / 60 - 1, 4), 0,
                        0.05)
                << perMinute;
        }
    }
}

TEST(Beats, AreNotFoundInAToneOrInNoise) {
    for (const Sound& sound : {tone(440, 8), noise(3), noise(20), silence(0.01)}) {
        EXPECT_THAT(trackBeats(fluxOf(sound), usualRateHz / 128.0).frames, testing::IsEmpty()) << sound.seconds();
    }
}

} // namespace tessera::test
