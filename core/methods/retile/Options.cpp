#include "core/methods/retile/Options.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/methods/CommonParameters.h"

namespace tessera::retile {
namespace {

/// The transpositions within the semitones under `key`. Their count is odd, so that the middle one is none at all.
Index shiftsWithin(const Settings& settings, const std::string& key, const CqtGrid& grid) {
    const double semitones = settings.number(key);
    const Index shifts =
        2 * static_cast<Index>(std::ceil(semitones * static_cast<double>(grid.binsPerOctave) / 12)) + 1;
    if (shifts > grid.bins) {
        throw UsageError(join("--", key, " of ", semitones, " semitones makes ", shifts,
                              " transpositions, more than the ", grid.bins,
                              " bins. Give a smaller range, or widen --lowest and --highest."));
    }
    return shifts;
}

} // namespace

Options optionsOf(const Settings& settings, const std::vector<LoadedFile>& sources) {
    const CqtGrid grid =
        CqtGrid::fitting(static_cast<int>(settings.count("rate")), settings.number("lowest"),
                         settings.number("highest"), settings.count("bins-per-octave"), settings.number("frame-rate"));
    if (grid.bins < 2) {
        throw UsageError("--lowest leaves no bins under --highest and half the --rate. Give a lower one.");
    }
    const Index shifts = shiftsWithin(settings, "pitch-range", grid);
    const bool learnsAcrossPitches = settings.choice<bool>("learn", {{"nmf2d", true}, {"nmfd", false}});
    const Index channels = channelCount(settings, sources);
    return {.learning = {.grid = grid,
                         .tilesPerSource = settings.count("tiles"),
                         .tileFrames = settings.count("template-frames"),
                         .shifts = learnsAcrossPitches ? shiftsWithin(settings, "learn-range", grid) : 1,
                         .iterations = settings.count("learn-iterations"),
                         .seed = settings.count("seed")},
            .mergeAboveCosine = settings.number("merge"),
            .shifts = shifts,
            .rules = {.repetitionFrames = settings.count("repetition"), .polyphony = settings.count("polyphony")},
            .iterations = settings.count("iterations"),
            .phaseIterations = settings.count("griffin-lim"),
            .channels = channels,
            .pans = channels == 2 && settings.isOn("panning")};
}

} // namespace tessera::retile
