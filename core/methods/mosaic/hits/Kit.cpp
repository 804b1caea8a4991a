#include "core/methods/mosaic/hits/Kit.h"

#include "core/dsp/Onsets.h"
#include "core/methods/Spectrogram.h"
#include "core/methods/mosaic/Material.h"
#include "core/run/Method.h"

namespace tessera::mosaic::hits {
namespace {

/// A hit begins this long before its stroke, which leaves room to fade it in.
constexpr double leadSeconds = 0.001;
/// A stroke this near to the start of a file or a trim is played from that very start.
constexpr double atStartSeconds = 0.003;
/// A ban or a favour applies to the hit whose attack it touches.
constexpr double attackSeconds = 0.03;

/// A hit's gain comes from this much of its beginning.
constexpr double beginningSeconds = 0.085;
/// A beginning further than this under the loudest moment of its file is the file's background, and no ghost note.
constexpr double backgroundDb = -30;

/// Whether a stroke is a hit of its own, and not a rattle, an echo or a second clap within the hit that began at
/// `last`.
bool startsHit(const Stroke& stroke, const Stroke& last, int rateHz) {
    const double gapSeconds = static_cast<double>(stroke.sample - last.sample) / rateHz;
    const double ringingPower = last.power * std::pow(decibelsToRatio(-10 - 20 * gapSeconds), 2);
    const bool sharp = gapSeconds > 0.08 && stroke.riseDb > 3 && stroke.addedPower > ringingPower;
    const bool asLoud = gapSeconds > 0.15 && stroke.power > last.power / 2;
    return sharp || asLoud || stroke.power > 10 * last.power;
}

std::vector<Stroke> startsOfHits(const Strokes& strokes, int rateHz, double leastLevel) {
    std::vector<Stroke> starts;
    for (Index number = 0; number < strokes.size(); ++number) {
        const Stroke stroke = strokes[number];
        const double seconds = static_cast<double>(stroke.sample) / rateHz;
        const bool isAudible = strokes.highestLevelIn({seconds, seconds + beginningSeconds}) >= leastLevel;
        if (isAudible && stroke.peak > 0 && (starts.empty() || startsHit(stroke, starts.back(), rateHz))) {
            starts.push_back(stroke);
        }
    }
    // The hiss before a file's first stroke also rises out of nothing.
    constexpr float hissShare = 1e-3F;
    if (starts.size() > 1 && starts[0].sample < 0.02 * rateHz && starts[0].power < hissShare * starts[1].power) {
        starts.erase(starts.begin());
    }
    return starts;
}

/// The hits that start within a file's trim, each up to the next. None begins under `hissLevel`, since it would be
/// lifted to the level of a stroke.
std::vector<Hit> cut(const LoadedFile& file, const Strokes& strokes, double hissLevel, const Context& context) {
    const double loudest = strokes.highestLevelIn(file.keptStretch());
    const double leastLevel = std::max(hissLevel, loudest * decibelsToRatio(backgroundDb));
    const int rateHz = file.recording->rateHz();
    const Range kept = file.kept();
    const auto lead = static_cast<Index>(leadSeconds * rateHz);
    const auto near = static_cast<Index>(atStartSeconds * rateHz);
    std::vector<Hit> hits;
    for (Stroke stroke : startsOfHits(strokes, rateHz, leastLevel)) {
        if (stroke.sample + near >= kept.begin &&
            stroke.sample + near < std::max(kept.end, kept.begin + 2 * near + 1)) {
            stroke.sample = std::clamp(stroke.sample, kept.begin, kept.end - 1);
            const Index first = stroke.sample <= kept.begin + near ? kept.begin : stroke.sample - lead;
            if (!hits.empty()) {
                hits.back().samples.end = first;
            }
            hits.push_back({.samples = {first, kept.end}, .stroke = stroke});
        }
    }
    // A sound that swells, or a trim that holds no stroke, is one hit from where it is well under way.
    if (hits.empty() && loudest >= hissLevel) {
        const double seconds = strokes.timeOfReaching(std::max(hissLevel, loudest / 4), file.keptStretch());
        const Index first = std::clamp(static_cast<Index>(std::llround(seconds * rateHz)), kept.begin, kept.end - 1);
        const Index end = std::min(kept.end, first + 1 + static_cast<Index>(OnsetFinder::secondsAfter * rateHz));
        Stroke stroke = strokeAtStart(file.recording->read({first, end}, context), rateHz);
        stroke.sample = first;
        if (stroke.peak > 0) {
            hits.push_back({.samples = {first, kept.end}, .stroke = stroke});
        }
    }
    return hits;
}

/// A ban on an attack takes the hit away, and a ban on a tail ends the hit there.
void applyEdit(std::vector<Hit>& hits, const Edit& edit, double rateHz) {
    for (Hit& hit : hits) {
        const double start = hit.stroke.sample / rateHz;
        const double attackEnd = std::min(start + attackSeconds, hit.samples.end / rateHz);
        hit.weight = edit.weight;
        hit.semitones = edit.semitones;
        hit.favoured = std::ranges::any_of(
            edit.favoured, [&](Interval stretch) { return stretch.high > start && stretch.low < attackEnd; });
        for (const Interval& stretch : edit.banned) {
            if (stretch.high > start && stretch.low < hit.samples.end / rateHz) {
                hit.samples.end =
                    stretch.low < attackEnd ? hit.samples.begin : static_cast<Index>(stretch.low * rateHz);
            }
        }
    }
    std::erase_if(hits, [](const Hit& hit) { return hit.samples.end <= hit.stroke.sample; });
}

} // namespace

Kit kitOf(const std::vector<LoadedFile>& sources, Context& context) {
    Kit kit{.strokes = std::vector<Strokes>(sources.size())};
    context.forEachReporting("Finding the hits", sources.size(),
                             [&](Index file) { kit.strokes[file] = Strokes(*sources[file].recording, context); });
    double loudest = 0;
    for (Index file = 0; file < sources.size(); ++file) {
        loudest = std::max(loudest, kit.strokes[file].highestLevelIn(sources[file].keptStretch()));
    }
    const double hissLevel = hissLevelUnder(static_cast<float>(loudest));
    bool anyBeforeBans = false;
    for (Index file = 0; file < sources.size(); ++file) {
        std::vector<Hit> hits = cut(sources[file], kit.strokes[file], hissLevel, context);
        anyBeforeBans = anyBeforeBans || !hits.empty();
        applyEdit(hits, sources[file].edit, sources[file].recording->rateHz());
        for (Hit& hit : hits) {
            hit.file = file;
            kit.hits.push_back(hit);
        }
    }
    if (kit.hits.empty()) {
        const std::string names = inQuotes(nameAll(sources));
        throw NothingToPlay(
            anyBeforeBans ? join("Every hit of ", names, " is banned. Lift a ban, or add another source.")
                          : join("The source ", names,
                                 " is silent, so nothing can be built from it. Choose a recording with sound in it."));
    }
    return kit;
}

} // namespace tessera::mosaic::hits
