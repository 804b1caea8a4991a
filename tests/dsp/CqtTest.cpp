#include "core/dsp/Cqt.h"
#include "tests/support/Signals.h"

namespace tessera::test {

TEST(Cqt, InBandSignalComesBackWithinEightyDecibels) {
    for (const Index binsPerOctave : {12, 24, 60}) {
        Matrix signal = tone(110, 1.3, usualRateHz, 40).samples + tone(3333, 1.3).samples;
        // Faded, since a sudden start is not in any band.
        signal %= arma::pow(arma::sin(arma::linspace<Vector>(0, arma::fdatum::pi, signal.n_rows)), 4);
        const Cqt cqt(CqtGrid::fitting(usualRateHz, 55, 11000, binsPerOctave, 43), signal.n_rows);
        Context context;
        ComplexMatrix spectrogram;
        cqt.analyse(columnOf(signal, 0), spectrogram, context);
        Matrix back(arma::size(signal));
        cqt.synthesise(spectrogram, columnOf(back, 0), context);
        EXPECT_LT(ratioToDecibels(relativeError(back, signal)), -80) << binsPerOctave;
    }
}

TEST(Cqt, ToneLandsInItsBinAndFramesWithItsAmplitude) {
    const Sound sound = inTurn({silence(1), tone(880, 1), silence(1)});
    const CqtGrid grid = CqtGrid::fitting(usualRateHz, 55, 11000, 24, 50);
    Context context;
    const Matrix magnitudes = Cqt(grid, sound.length()).magnitudes(columnOf(sound.samples, 0), context);
    const Index second = usualRateHz / grid.hopSamples;
    EXPECT_EQ(magnitudes.col(3 * second / 2).index_max(), 4 * 24);
    EXPECT_NEAR(magnitudes(96, 3 * second / 2), 0.3, 0.003);
    EXPECT_NEAR(magnitudes(96, second), 0.15, 0.02);
    EXPECT_LT(magnitudes(96, second / 2), 0.003);
}

} // namespace tessera::test
