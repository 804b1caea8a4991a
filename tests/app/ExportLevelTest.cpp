#include "core/storage/codecs/Sndfile.h"
#include "core/storage/export/SoundExport.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Sessions.h"

// No export clips, and 16 bits are dithered.

namespace tessera::test {
namespace {

using testing::HasSubstr;

class ExportLevel : public CommandLine {
protected:
    ExportLevel() { writeWav(folder / "hot.wav", hot); }

    int decompose(Words flags) {
        flags.insert(flags.begin(), {"decompose", "--target", "hot.wav", "--components", "2"});
        return run(flags);
    }

    /// In steps.
    Matrix in16Bits(const Sound& sound) {
        return 0x1p15F *
               readBack(writeText(folder / "16.wav", encodeSound(sound, Container::Wav, Depth::Bits16))).samples;
    }

    const Sound hot{usualRateHz, 8 * inTurn({tone(300, 0.5, usualRateHz, 3), tone(700, 0.5)}).samples};
};

} // namespace

TEST_F(ExportLevel, ALoudResultIsTurnedDownAlikeInEveryExport) {
    for (const Words& output : {Words{"-o", "mix.wav"},
                                {"--stems", "stems"},
                                {"--daw", "song.rpp"},
                                {"-o", "part.wav", "--selection", "0.6-0.8"}}) {
        ASSERT_EQ(decompose(output), 0) << errors;
        EXPECT_THAT(errors, HasSubstr("dB quieter"));
    }
    const Matrix mix = readBack("mix.wav").samples;
    EXPECT_NEAR(ratioToDecibels(peakOf(mix)), -1, 0.001);
    // The target's own mean is taken out.
    EXPECT_LT(relativeError(mix, hot.samples * peakOf(mix) / peakOf(hot.samples)), 1e-3);
    EXPECT_LT(relativeError(sumOfFilesIn("stems"), mix), 1e-5);
    EXPECT_LT(relativeError(readSession("song.rpp").played(usualRateHz, mix.n_rows), mix), 1e-5);
    EXPECT_TRUE(identical(readBack("part.wav").samples, mix.rows(13230, 17639)));
}

TEST_F(ExportLevel, FloatsKeepTheLevel) {
    ASSERT_EQ(decompose({"-o", "mix.wav", "--bits", "float"}), 0);
    EXPECT_EQ(errors, "");
    EXPECT_LT(relativeError(readBack("mix.wav").samples, hot.samples), 1e-3);
}

TEST_F(ExportLevel, APartThatIsLouderThanTheWholeIsWrittenInFloats) {
    Trial quiet("decompose", "nmf", {{"target", {tone(300, 0.3)}}});
    SoundEncoder encoder(quiet.end(), {}, {});
    EXPECT_TRUE(identical(readBack(writeText(folder / "part.wav", encoder.encode(hot))).samples, hot.samples));
    EXPECT_THAT(encoder.remarksOn("stems"), testing::ElementsAre(HasSubstr("1 sound in floats")));
}

TEST_F(ExportLevel, DitherKeepsAToneUnderOneStepAndLeavesSilenceSilent) {
    const Sound faint{usualRateHz, tone(1000, 2).samples * 0x1p-15F};
    const Sound sound = inTurn({faint, silence(0.5)});
    const Matrix steps = in16Bits(sound);
    const Matrix wanted = 0x1p15F * faint.samples;
    const Matrix heard = steps.head_rows(faint.length());
    // Rounding alone would erase a tone of 0.3 steps. Triangular dither leaves it whole, under noise of half a step.
    EXPECT_NEAR(arma::accu(heard % wanted) / arma::accu(wanted % wanted), 1, 0.05);
    EXPECT_NEAR(rootMeanSquare(heard - wanted), 0.5, 0.02);
    EXPECT_TRUE(steps.tail_rows(sound.length() - faint.length()).is_zero());
    EXPECT_TRUE(identical(in16Bits(sound), steps));
    EXPECT_TRUE(identical(in16Bits({usualRateHz, steps * 0x1p-15F}), steps)) << "16 bits are not dithered twice";
}

} // namespace tessera::test
