#include "core/dsp/PitchClasses.h"
#include "tests/support/Signals.h"

namespace tessera::test {

TEST(PitchClasses, NoteLooksTheSameInEveryOctave) {
    Matrix spectra(200, 3);
    // With bins of 11 Hz these are A2, A5, and 660 Hz, which is E5 and 2 cents.
    spectra(10, 0) = spectra(80, 1) = spectra(60, 2) = 12;
    const Matrix classes = salientPitchClasses(spectra, 11);
    const Vector a{11, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    EXPECT_LT(relativeError(classes.col(0), a), 1e-5);
    EXPECT_LT(relativeError(classes.col(1), a), 1e-5);
    EXPECT_NEAR(classes(7, 2), 12 * (1 - 0.01955) - 1, 1e-3);
}

TEST(PitchClasses, PinkNoiseLeavesNextToNothingAndSoDoBinsTooWideForAPitch) {
    // Five whole octaves, with the same sum in every semitone.
    Vector pink(2048);
    pink.tail(2048 - 64) = 1 / arma::regspace<Vector>(64, 2047);
    EXPECT_LT(arma::accu(salientPitchClasses(pink, 2)), 0.01 * arma::accu(pink));
    EXPECT_TRUE(salientPitchClasses(Matrix(9, 1, arma::fill::ones), 100).is_zero());
}

} // namespace tessera::test
