#include "core/methods/mosaic/hits/Matching.h"

#include "core/base/Text.h"
#include "core/base/Units.h"
#include "core/dsp/Onsets.h"
#include "core/nmf/Shortlist.h"

namespace tessera::mosaic::hits {
namespace {

constexpr double marginSeconds = 3;

/// A hit on the shortlist of one stroke.
struct Entry {
    Index hit = 0;
    int semitones = 0;
    float score = 0;
};

/// For each stroke.
using Lists = std::vector<std::vector<Entry>>;

Vector withUnitSum(const Vector& pattern) {
    return pattern / (arma::accu(pattern) + 1e-30F);
}

/// Each band takes the power of the frequencies that transposing moves into it.
Vector transposedPattern(const Vector& pattern, int semitones) {
    if (semitones == 0) {
        return pattern;
    }
    const std::vector<double>& edges = patternEdgesHz();
    const double ratio = semitonesToRatio(semitones);
    Vector powers(patternRows, arma::fill::value(1e-12F * pattern.max() * pattern.max()));
    for (Index from = 0, to = 0; from < patternBands && to < patternBands;) {
        const Interval moved{ratio * edges[from], ratio * edges[from + 1]};
        const double overlap = std::min(moved.high, edges[to + 1]) - std::max(moved.low, edges[to]);
        for (Index first = 0; first < patternRows && overlap > 0; first += patternBands) {
            powers[first + to] += pattern[first + from] * pattern[first + from] * overlap / moved.length();
        }
        ++(moved.high < edges[to + 1] ? from : to);
    }
    return arma::sqrt(powers);
}

/// Compares the square roots of patterns, in which a weak band counts nearly as it does in the cost.
class Search {
public:
    Search(const Kit& kit, double highestHz, int rangeSemitones)
        : hits_(kit.hits), highestHz_(highestHz), rangeSemitones_(rangeSemitones) {}

    [[nodiscard]] Vector patternOf(Index hit, int semitones) const {
        return hits::patternOf(hits_[hit], semitones, highestHz_);
    }

    /// The best hits for each column of `wanted`, best first. The kit goes by in pieces, so it is never one matrix.
    [[nodiscard]] Lists best(const Matrix& wanted, Index count, Context& context) const {
        constexpr Index hitsAtOnce = 8192;
        const Matrix roots = arma::sqrt(wanted);
        Lists lists(wanted.n_cols);
        for (Index first = 0; first < hits_.size(); first += hitsAtOnce) {
            Matrix offered = unfilledMatrix(patternRows, std::min<Index>(hitsAtOnce, hits_.size() - first));
            context.forEachBlock({0, offered.n_cols}, 256, [&](Range block) {
                for (Index column = block.begin; column < block.end; ++column) {
                    offered.col(column) = rootsOf(first + column, 0);
                }
            });
            const Activations found = findShortlist(offered, roots, count, {}, context);
            context.forEach(lists.size(), [&](Index stroke) {
                for (Index place = 0; place < found.places(); ++place) {
                    lists[stroke].push_back({first + found.rowOf(place, stroke), 0, found.values()(place, stroke)});
                }
                keepBest(lists[stroke], count);
            });
        }
        if (rangeSemitones_ > 0 ||
            std::ranges::any_of(hits_, [](const Hit& hit) { return hit.semitones.has_value(); })) {
            context.forEach(lists.size(), [&](Index stroke) { tune(lists[stroke], roots.col(stroke)); });
        }
        return lists;
    }

private:
    static void keepBest(std::vector<Entry>& list, Index count) {
        std::ranges::stable_sort(list, std::greater(), &Entry::score);
        list.resize(std::min<Index>(list.size(), count));
    }

    /// Of length 1 at most.
    [[nodiscard]] Vector rootsOf(Index hit, int semitones) const {
        return preferenceFor(hits_[hit], semitones) * arma::sqrt(withUnitSum(patternOf(hit, semitones)));
    }

    /// Only the listed hits are tried at other pitches, so a wide range costs no more with a large kit.
    void tune(std::vector<Entry>& list, const Vector& roots) const {
        const float length = std::sqrt(arma::accu(arma::square(roots))) + 1e-20F;
        for (Entry& entry : list) {
            const std::optional<Interval>& own = hits_[entry.hit].semitones;
            const int highest = own ? static_cast<int>(own->high) : rangeSemitones_;
            entry.score = own ? -1 : entry.score;
            for (int semitones = own ? static_cast<int>(own->low) : -highest; semitones <= highest; ++semitones) {
                const float score = arma::accu(rootsOf(entry.hit, semitones) % roots) / length;
                entry = score > entry.score ? Entry{entry.hit, semitones, score} : entry;
            }
        }
        keepBest(list, list.size());
    }

    const std::vector<Hit>& hits_;
    double highestHz_;
    int rangeSemitones_;
};

/// Scales the scores so that the best is `top`, and sets them further apart.
void sharpen(std::vector<Entry>& list, float top) {
    const float best = list.front().score + 1e-20F;
    for (Entry& entry : list) {
        entry.score = top * std::pow(std::max(entry.score / best, 0.1F), sharpening);
    }
}

/// Half of a shortlist is for the stroke, and half for what its best hit leaves over. Otherwise a kit of many kicks
/// would fill the list of a kick with a hi-hat.
Lists shortlists(const Search& search, const Matrix& strokes, Index places, Context& context) {
    Lists lists = search.best(strokes, places, context);
    Matrix rest = strokes;
    for (Index stroke = 0; stroke < lists.size(); ++stroke) {
        const Vector best = withUnitSum(search.patternOf(lists[stroke].front().hit, lists[stroke].front().semitones));
        rest.col(stroke) -= best * (arma::accu(best % strokes.col(stroke)) / arma::accu(arma::square(best)));
        sharpen(lists[stroke], 1);
    }
    rest.clamp(0, 1);
    if (places < 2) {
        return lists;
    }
    Lists layers = search.best(rest, places / 2, context);
    for (Index stroke = 0; stroke < lists.size(); ++stroke) {
        std::vector<Entry>& list = lists[stroke];
        sharpen(layers[stroke], arma::accu(rest.col(stroke)));
        std::vector<Entry> merged = layers[stroke];
        for (const Entry& entry : list) {
            const auto twin = std::ranges::find(merged, entry.hit, &Entry::hit);
            if (twin != merged.end()) {
                *twin = entry.score > twin->score ? entry : *twin;
            } else if (merged.size() < places) {
                merged.push_back(entry);
            }
        }
        list = std::move(merged);
    }
    return lists;
}

Index frameSamplesOf(const Recording& target) {
    return std::max<Index>(static_cast<Index>(OnsetFinder::leastGapSeconds * target.rateHz()), 1);
}

/// Sets the frames, the cues and V.
void placeStrokes(Matching& matching, const LoadedFile& target, double highestHz) {
    const double rateHz = target.recording->rateHz();
    const Index frameSamples = frameSamplesOf(*target.recording);
    const Range kept = target.kept();
    const Range heard = kept.widened(static_cast<Index>(marginSeconds * rateHz), {0, target.recording->length()});
    const Range frames{heard.begin / frameSamples, divideRoundingUp(heard.end, frameSamples)};
    matching.keptSeconds = target.keptStretch();
    matching.firstFrame = frames.begin;
    matching.frames = {(frames.begin + 0.5) * frameSamples / rateHz - matching.keptSeconds.low, frameSamples / rateHz};
    Matrix patterns(patternRows, std::max<Index>(frames.size(), 1));
    for (Index number = 0; number < matching.targetStrokes.size(); ++number) {
        const Stroke stroke = matching.targetStrokes[number];
        if (const Index frame = stroke.sample / frameSamples; frames.contains(frame)) {
            const Vector pattern = stroke.pattern(highestHz, stillRinging);
            matching.cues.push_back({stroke, stroke.sample / rateHz, frame - frames.begin, arma::accu(pattern)});
            patterns.col(frame - frames.begin) = withUnitSum(pattern);
        }
    }
    matching.target = share(std::move(patterns));
}

/// Sets the voices, W and the shortlist. `lists` has one list for each cue, or a single one when there is no cue.
void listVoices(Matching& matching, const Kit& kit, const Search& search, Lists lists) {
    const auto keyOf = [](const Entry& entry) { return std::pair(entry.hit, entry.semitones); };
    std::map<std::pair<Index, int>, Index> rowOfVoice;
    for (std::vector<Entry>& list : lists) {
        std::ranges::sort(list, {}, keyOf);
        for (const Entry& entry : list) {
            rowOfVoice.try_emplace(keyOf(entry));
        }
    }
    Matrix templates = unfilledMatrix(patternRows, rowOfVoice.size());
    for (auto& [key, row] : rowOfVoice) {
        row = matching.voices.size();
        const Vector pattern = search.patternOf(key.first, key.second);
        matching.voices.push_back({kit.hits[key.first], key.second, arma::accu(pattern)});
        templates.col(row) = withUnitSum(pattern);
    }
    matching.templates = share(std::move(templates));

    const Index places = lists.front().size();
    arma::umat rows = arma::repmat(arma::regspace<arma::uvec>(0, places - 1), 1, matching.target->n_cols);
    Matrix scores(arma::size(rows));
    for (Index cue = 0; cue < matching.cues.size(); ++cue) {
        for (Index place = 0; place < places; ++place) {
            rows(place, matching.cues[cue].frame) = rowOfVoice.at(keyOf(lists[cue][place]));
            scores(place, matching.cues[cue].frame) = lists[cue][place].score;
        }
    }
    matching.shortlist = {matching.voices.size(), share(std::move(rows)), std::move(scores)};
}

} // namespace

Vector patternOf(const Hit& hit, int semitones, double highestHz) {
    return transposedPattern(hit.stroke.pattern(highestHz), semitones);
}

float preferenceFor(const Hit& hit, int semitones) {
    constexpr float sharpDb = 15;
    const float sharpness = std::pow(std::clamp(hit.stroke.riseDb, 1.0F, sharpDb) / sharpDb, 0.05F);
    const float weight = sharpness * (hit.favoured ? 1 : 0.87F) * (1 - 0.002F * std::abs(semitones));
    // Four times the weight counts as much as a favour does.
    return weight * static_cast<float>(std::pow(hit.weight, 0.1));
}

double frameSeconds(const Recording& target) {
    return static_cast<double>(frameSamplesOf(target)) / target.rateHz();
}

Matching match(const LoadedFile& target, const std::vector<LoadedFile>& sources, const MatchOptions& options,
               Context& context) {
    const Kit kit = kitOf(sources, context);
    context.report("Finding the strokes", 0, 1);
    Matching matching{.targetStrokes = Strokes(*target.recording, context),
                      .sourceStrokes = kit.strokes,
                      .hitCount = kit.hits.size()};
    // Treble that the target cannot hold says nothing against a hit.
    const double highestHz = std::min(target.recording->rateHz(), options.rateHz) / 2.0;
    placeStrokes(matching, target, highestHz);

    const Index places = std::min<Index>(options.shortlistHits, kit.hits.size());
    const auto cells = static_cast<double>(places * matching.target->n_cols);
    const auto cues = static_cast<double>(matching.cues.size());
    context.plan({join("Choosing among ", formatCount(kit.hits.size(), "hit"), " for ", formatCount(cues, "stroke")),
                  40 * cells,
                  4 * patternRows * cues * kit.hits.size() + 4000 * cues * places * (1 + options.rangeSemitones),
                  "Use a shorter --shortlist or a shorter target."});
    Matrix strokes(patternRows, std::max<Index>(matching.cues.size(), 1));
    for (Index cue = 0; cue < matching.cues.size(); ++cue) {
        strokes.col(cue) = matching.target->col(matching.cues[cue].frame);
    }
    const Search search(kit, highestHz, options.rangeSemitones);
    listVoices(matching, kit, search, shortlists(search, strokes, places, context));
    return matching;
}

float likeness(const Matching& matching, Index voice, Index other) {
    const auto one = matching.templates->col(voice);
    const auto two = matching.templates->col(other);
    return arma::accu(one % two) / std::sqrt(arma::accu(arma::square(one)) * arma::accu(arma::square(two)));
}

} // namespace tessera::mosaic::hits
