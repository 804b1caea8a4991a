#include "core/dsp/Stft.h"
#include "core/dsp/GriffinLim.h"
#include "tests/support/Signals.h"
#include "tests/support/VectorTargets.h"

#include <rapidcheck/gtest.h>

namespace tessera::test {

RC_GTEST_PROP(Stft, RoundTripGivesTheSignalBack, ()) {
    const Index window = *rc::gen::inRange<Index>(8, 300);
    const Stft stft(window, *rc::gen::inRange<Index>(1, window / 4 + 1));
    const Matrix signal = randomCells(*rc::gen::inRange<Index>(1, 3000), 1, window) - 0.5F;
    Context context(2);
    ComplexMatrix spectrogram;
    stft.analyse(columnOf(signal, 0), spectrogram, context);
    Matrix back(arma::size(signal));
    stft.synthesise(spectrogram, columnOf(back, 0), context);
    RC_ASSERT(spectrogram.n_cols == 1 + signal.n_rows / stft.hopSamples());
    // Single precision.
    RC_ASSERT(relativeError(back, signal) < 1e-5);
}

TEST(Stft, FrameIsCentredOnItsHopUnderAPeriodicHannWindow) {
    Matrix click(64, 1);
    click[16] = 1;
    Context context;
    const Matrix magnitudes = Stft(16, 4).magnitudes(columnOf(click, 0), context);
    EXPECT_LT(relativeError(magnitudes.cols(2, 6), arma::repmat(Matrix{{0, 0.5, 1, 0.5, 0}}, 9, 1)), 1e-6);
}

TEST(Stft, ToneLandsInItsBinUnscaled) {
    forEachVectorTarget([] {
        Context context;
        const Matrix magnitudes =
            Stft(2048, 1024).magnitudes(columnOf(tone(40 * 22050.0 / 2048, 1).samples, 0), context);
        EXPECT_EQ(magnitudes.col(5).index_max(), 40);
        EXPECT_NEAR(magnitudes(40, 5), 0.3 * 2048 / 4, 0.01);
    });
}

TEST(GriffinLim, ComesCloserToTheMagnitudesWithMoreIterations) {
    const Stft stft(512, 128);
    const Sound sound = inTurn({tone(300, 0.3, usualRateHz, 5), tone(470, 0.3, usualRateHz, 5)});
    forEachVectorTarget([&] {
        Context context;
        const Matrix wanted = stft.magnitudes(columnOf(sound.samples, 0), context);
        const Matrix phases = 6.28F * randomCells(wanted.n_rows, wanted.n_cols, 1);
        std::vector<double> errors;
        for (const Index iterations : {0, 5, 40}) {
            Matrix signal(arma::size(sound.samples));
            griffinLim(stft, ComplexMatrix(wanted % arma::cos(phases), wanted % arma::sin(phases)), iterations,
                       columnOf(signal, 0), context);
            errors.push_back(relativeError(stft.magnitudes(columnOf(signal, 0), context), wanted));
        }
        EXPECT_LT(errors[1], errors[0]);
        EXPECT_LT(errors[2], errors[1]);
        EXPECT_LT(errors[2], errors[0] / 2);
    });
}

} // namespace tessera::test
