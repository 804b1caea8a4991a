#include "core/methods/mosaic/hits/ReadyKit.h"

#include "core/arrangement/Render.h"
#include "core/kernels/Products.h"
#include "core/methods/mosaic/hits/Playing.h"

namespace tessera::mosaic::hits {
namespace {

/// No more voices than this are compared with each other.
constexpr Index mostComparedVoices = 8192;
/// All hits together are no longer than this. In a large kit that cuts the longest short.
constexpr double mostKitSeconds = 240;

/// Each hit at each pitch that it may have, or an even spread of those. A favoured hit is always among them.
std::vector<Voice> voicesOf(const Kit& kit, int rangeSemitones) {
    const auto pitchesOf = [rangeSemitones](const Hit& hit) {
        return hit.semitones.value_or(Interval{-1.0 * rangeSemitones, 1.0 * rangeSemitones});
    };
    double count = 0;
    for (const Hit& hit : kit.hits) {
        count += pitchesOf(hit).length() + 1;
    }
    std::vector<Voice> voices;
    double owed = 0;
    for (const Hit& hit : kit.hits) {
        for (auto semitones = static_cast<int>(pitchesOf(hit).low); semitones <= pitchesOf(hit).high; ++semitones) {
            owed += std::min(1.0, mostComparedVoices / count);
            if (owed >= 1 || (hit.favoured && semitones == 0)) {
                voices.push_back({hit, semitones});
            }
            owed -= std::floor(owed);
        }
    }
    return voices;
}

/// Each next one is the voice that is least like those before it, by its preference.
std::vector<Voice> mostDifferent(std::vector<Voice> voices, double highestHz, const Context& context) {
    if (voices.size() <= ReadyKit::mostHits) {
        return voices;
    }
    Matrix roots = unfilledMatrix(patternRows, voices.size());
    Vector preferences(voices.size());
    for (Index number = 0; number < voices.size(); ++number) {
        const Vector pattern = patternOf(voices[number].hit, voices[number].semitones, highestHz);
        roots.col(number) = arma::sqrt(pattern / (arma::accu(pattern) + 1e-30F));
        preferences[number] = std::pow(preferenceFor(voices[number].hit, voices[number].semitones), sharpening);
    }
    Vector distances(voices.size(), arma::fill::ones);
    std::set<Index> chosen;
    while (chosen.size() < ReadyKit::mostHits) {
        context.throwIfCancelled();
        const Index next = Vector(distances % preferences).index_max();
        if (!chosen.insert(next).second) {
            // Only twins are left.
            break;
        }
        for (Index number = 0; number < voices.size(); ++number) {
            const float cosine = kernels::dot(roots.colptr(number), roots.colptr(next), patternRows);
            distances[number] = number == next ? 0 : std::min(distances[number], 1 - cosine);
        }
    }
    std::vector<Voice> kept(chosen.size());
    std::ranges::transform(chosen, kept.begin(), [&voices](Index number) { return voices[number]; });
    return kept;
}

ReadyHit readyHitOf(const Job& job, Voice voice, int rateHz, double mostSeconds, const Context& context) {
    Hit& hit = voice.hit;
    const double ownRateHz = job.soundOf(hit).recording->rateHz();
    const double speed = semitonesToRatio(voice.semitones);
    hit.samples.end =
        std::min(hit.samples.end, hit.stroke.sample + static_cast<Index>(mostSeconds * speed * ownRateHz));
    Arrangement alone = arrangementOf(job, voice);
    alone.rateHz = rateHz;
    const double seconds = alone.grains.front().seconds();
    const double earlySeconds = static_cast<double>(hit.stroke.sample - hit.samples.begin) / ownRateHz / speed;
    ReadyHit ready{.voice = voice,
                   .samples = Renderer(alone).stretch(0, 1 + static_cast<Index>(seconds * rateHz), context),
                   .leadSamples = static_cast<Index>(std::llround(earlySeconds * rateHz)),
                   .levels = std::vector<float>(2 + static_cast<Index>(seconds / ReadyKit::levelStepSeconds)),
                   .preference = preferenceFor(hit, voice.semitones)};
    for (Index step = 0; step < ready.levels.size(); ++step) {
        ready.levels[step] = static_cast<float>(job.matching->sourceStrokes[hit.file].levelAt(
            static_cast<double>(hit.samples.begin) / ownRateHz +
            static_cast<double>(step) * ReadyKit::levelStepSeconds * speed));
    }
    return ready;
}

} // namespace

ReadyKit::ReadyKit(const Job& job, const std::vector<LoadedFile>& sources, int rate, Context& context) : rateHz(rate) {
    const Kit kit = kitOf(sources, context);
    allHits = kit.hits.size();
    const double highestHz = rateHz / 2.0;
    const std::vector<Voice> voices =
        mostDifferent(voicesOf(kit, job.options.match.rangeSemitones), highestHz, context);
    hits.resize(voices.size());
    patterns.zeros(patternRows, voices.size());
    clicks.zeros(kernels::padded(patternBands), voices.size());
    clickLevels.resize(voices.size());
    context.forEachReporting("Reading the hits", voices.size(), [&](Index number) {
        const Voice& voice = voices[number];
        hits[number] = readyHitOf(job, voice, rateHz, mostKitSeconds / static_cast<double>(voices.size()), context);
        const Vector pattern = patternOf(voice.hit, voice.semitones, highestHz);
        patterns.col(number) = pattern / (arma::accu(pattern) + 1e-30F);
        clickLevels[number] = arma::accu(pattern.head(patternBands)) + 1e-30F;
        clicks.col(number).head(patternBands) = pattern.head(patternBands) / clickLevels[number];
    });
}

bool ReadyKit::areOfOneKind(Index hit, Index other) const {
    const auto dotOf = [this](Index a, Index b) {
        return kernels::dot(patterns.colptr(a), patterns.colptr(b), patternRows);
    };
    return dotOf(hit, other) > sameKind * std::sqrt(dotOf(hit, hit) * dotOf(other, other));
}

} // namespace tessera::mosaic::hits
