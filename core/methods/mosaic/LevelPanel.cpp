#include "core/methods/mosaic/LevelPanel.h"

#include "core/base/Sound.h"

namespace tessera::mosaic {
namespace {

constexpr double lowestLevelDb = -50;

/// The peak of each block, in dB under the peak of the whole.
Curve levelsOf(const Sound& sound) {
    constexpr double blockSeconds = 0.005;
    constexpr Index mostBlocks = 20'000;
    const Index blockSamples =
        std::max(static_cast<Index>(blockSeconds * sound.rateHz) + 1, divideRoundingUp(sound.length(), mostBlocks));
    const double peak = peakOf(sound.samples) + 1e-30;
    Curve curve{.floor = lowestLevelDb};
    for (Index first = 0; first < sound.length(); first += blockSamples) {
        const Index last = std::min(first + blockSamples, sound.length()) - 1;
        curve.x.push_back(static_cast<double>(first + last) / 2 / sound.rateHz);
        curve.y.push_back(std::max(ratioToDecibels(peakOf(sound.samples.rows(first, last)) / peak), lowestLevelDb));
    }
    return curve;
}

} // namespace

Panel levelPanel(const Snapshot& snapshot, const Axis& time) {
    Curve mosaic = levelsOf(*snapshot.result());
    mosaic.style = Curve::Style::Filled;
    mosaic.colour = 1;
    const Curve target = levelsOf(*snapshot.sound(snapshot.run().as<Audible>().tracks().front()));
    return {.title = "Level",
            .x = time,
            .y = {"Level", "dB", {lowestLevelDb, 2}},
            .curves = {mosaic, target},
            .legend = {{"mosaic", mosaic.colour}, {"target", target.colour}}};
}

} // namespace tessera::mosaic
