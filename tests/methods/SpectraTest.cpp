#include "core/methods/mosaic/grains/Spectra.h"
#include "tests/support/Signals.h"

#include <rapidcheck/gtest.h>

namespace tessera::test {
namespace {

using mosaic::grains::Spectra;

const BandLayout notesLayout{4096.0 / 22050, 1024.0 / 22050, 3};

AnalysisData analysisDataInBlocks(const Sound& sound, Index blockSamples, const BandLayout& layout = notesLayout) {
    const std::unique_ptr<Analyser> analyser = Spectra::analysisOf(layout).start(sound.rateHz, sound.channels());
    for (Index first = 0; first < sound.length(); first += blockSamples) {
        analyser->take(sound.samples.rows(first, std::min(first + blockSamples, sound.length()) - 1));
    }
    return analyser->finish();
}

} // namespace

TEST(Spectra, PutAToneInItsBandAtItsLevelAtAnyRateAndWithAnyChannels) {
    for (const int rateHz : {8000, 22050, 48000, 192000}) {
        const Matrix wave = tone(440, 1, rateHz).samples;
        for (const Matrix& samples : {Matrix(wave + 0.4F), Matrix(arma::join_rows(wave, -wave))}) {
            const Spectra spectra(share(analysisDataInBlocks({rateHz, samples}, 5000)), notesLayout);
            const auto peakBandOf = [](const mosaic::grains::CodedSpectrum& spectrum) {
                return std::ranges::max_element(spectrum.codes) - spectrum.codes.begin();
            };
            EXPECT_EQ(spectra.frames(), 23);
            EXPECT_EQ(peakBandOf(spectra.frame(10)), 3 * 48) << rateHz;
            EXPECT_EQ(peakBandOf(spectra.segment(2)), 48) << rateHz;
            // The triangles sum to one only on average over the bins.
            EXPECT_NEAR(spectra.frame(10).level, rootMeanSquare(wave), 0.03 * rootMeanSquare(wave)) << rateHz;
        }
    }
}

RC_GTEST_PROP(Spectra, IgnoreTheSizeOfTheBlocks, (std::uint16_t seed)) {
    const Sound sound{8000, randomCells(*rc::gen::inRange<Index>(1, 6000), *rc::gen::inRange<Index>(1, 4), seed)};
    const BandLayout layout{0.05, *rc::gen::inRange(5, 80) / 1000.0, 1};
    RC_ASSERT(analysisDataInBlocks(sound, *rc::gen::inRange<Index>(1, 700), layout) ==
              analysisDataInBlocks(sound, 6000, layout));
}

} // namespace tessera::test
