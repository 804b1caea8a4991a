#include "core/dsp/Condition.h"
#include "core/dsp/Transpose.h"
#include "tests/support/Signals.h"

namespace tessera::test {

TEST(Condition, ResamplesInPlaceAndRemovesTheOffset) {
    Sound shifted = tone(440, 1, 96000);
    shifted.samples += 0.4F;
    const Sound result = condition(shifted, usualRateHz, 1, Context());
    ASSERT_EQ(result.length(), usualRateHz);
    // The ends ring, since the tone starts and stops at once.
    EXPECT_LT(relativeError(result.samples.rows(500, 21000), tone(440, 1).samples.rows(500, 21000)), 1e-3);
}

TEST(Condition, DigitalSilenceStaysZeroBesideAnOffset) {
    const Sound plain = tone(441, 1);
    const Sound result =
        condition(inTurn({silence(1), {usualRateHz, plain.samples + 0.1F}, silence(1)}), usualRateHz, 1, Context());
    EXPECT_EQ(peakOf(result.samples.head_rows(usualRateHz)) + peakOf(result.samples.tail_rows(usualRateHz)), 0);
    // The tone has whole periods, so only rounding is left once the ramps are over.
    EXPECT_LT(
        relativeError(result.samples.rows(usualRateHz + 200, usualRateHz + 21000), plain.samples.rows(200, 21000)),
        1e-5);
}

TEST(Condition, MonoIsTheMeanUnlessThatCancels) {
    const Matrix wave = tone(440, 0.1).samples;
    EXPECT_LT(relativeError(mixToMono(arma::join_rows(wave, 0 * wave)), wave / 2), 1e-6);
    EXPECT_TRUE(identical(mixToMono(arma::join_rows(-0.99F * wave, wave)), wave));
}

TEST(Condition, FoldsSurroundToStereoWithTheCentreOnBothSides) {
    Sound surround{usualRateHz, Matrix(usualRateHz, 6)};
    surround.samples.col(2) = tone(440, 1).samples;
    const Matrix stereo = condition(surround, usualRateHz, 2, Context()).samples;
    ASSERT_EQ(stereo.n_cols, 2);
    EXPECT_GT(rootMeanSquare(stereo), 0.02);
    EXPECT_TRUE(identical(stereo.col(0), stereo.col(1)));
}

TEST(Transpose, ResamplingShortensAndStretchingKeepsTheLength) {
    const Sound sound = tone(300, 1);
    const Sound resampled{usualRateHz, transposeByResampling(sound, 12, Context())};
    const Sound stretched{usualRateHz, transposeKeepingLength(sound, 7, Context())};
    EXPECT_EQ(resampled.length(), sound.length() / 2);
    EXPECT_NEAR(peakHertz(resampled, {0.1, 0.4}), 600, 1);
    EXPECT_EQ(stretched.length(), sound.length());
    EXPECT_NEAR(peakHertz(stretched, {0.2, 0.8}), 449.5, 1.5);
}

} // namespace tessera::test
