#include "core/dsp/Subsonics.h"
#include "tests/support/Signals.h"

namespace tessera::test {
namespace {

/// Away from both ends of two seconds.
double changeInDb(const Sound& before, const Matrix& after) {
    return ratioToDecibels(rmsOf({before.rateHz, after}, {0.5, 1.5}) / rmsOf(before, {0.5, 1.5}));
}

} // namespace

TEST(Subsonics, GoWhileTheLowestNotesStay) {
    for (const int rateHz : {8000, 22050, 96000}) {
        const auto changeAt = [rateHz](double hertz) {
            const Sound sound = tone(hertz, 2, rateHz);
            return changeInDb(sound, withoutSubsonics(sound.samples, rateHz));
        };
        EXPECT_LT(changeAt(5), -40);
        EXPECT_LT(changeAt(20), -20);
        for (const double hertz : {40, 55, 990, 1020}) {
            EXPECT_NEAR(changeAt(hertz), 0, 0.1) << hertz;
        }
    }
}

TEST(Subsonics, TheMildCutoffSparesAKickDrum) {
    const SubsonicFilter filter(usualRateHz, mildCutoffHz);
    const auto changeAt = [&filter](double hertz) {
        const Sound sound = tone(hertz, 2);
        return changeInDb(sound, filter.apply(sound.samples, 0));
    };
    EXPECT_LT(changeAt(10), -20);
    EXPECT_NEAR(changeAt(30), 0, 0.1);
}

TEST(Subsonics, AStretchHasTheBitsOfTheWhole) {
    const Matrix samples = noise(1).samples + 0.3F;
    const Matrix whole = withoutSubsonics(samples, usualRateHz);
    const SubsonicFilter filter(usualRateHz);
    const Index margin = filter.marginSamples();
    for (const auto& [first, length] : {std::pair<Index, Index>(5000, 1), {5003, 700}, {7001, 22}}) {
        const Matrix input = samples.rows(first - margin, first + length + margin - 1);
        EXPECT_TRUE(
            identical(filter.apply(input, static_cast<std::int64_t>(first)), whole.rows(first, first + length - 1)));
    }
}

TEST(Subsonics, GoFromLiveSoundToo) {
    const auto changeAt = [](double hertz) {
        const Sound sound = tone(hertz, 2);
        Matrix heard = sound.samples + 0.5F;
        heard.transform(
            [filter = LiveSubsonicFilter(usualRateHz)](float sample) mutable { return filter.next(sample); });
        return changeInDb(sound, heard);
    };
    EXPECT_LT(changeAt(10), -30);
    EXPECT_NEAR(changeAt(55), 0, 0.1);
}

} // namespace tessera::test
