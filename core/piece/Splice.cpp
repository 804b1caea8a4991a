#include "core/piece/Splice.h"

namespace tessera {
namespace {

/// A grain that reaches this little past a join is not cut there.
constexpr double slackSeconds = 0.002;

float gainAt(const std::vector<EnvelopePoint>& envelope, float seconds) {
    const auto next = std::ranges::upper_bound(envelope, seconds, {}, &EnvelopePoint::seconds);
    if (next == envelope.begin() || next == envelope.end()) {
        return next == envelope.end() ? envelope.back().gain : envelope.front().gain;
    }
    const EnvelopePoint& before = *std::prev(next);
    return std::lerp(before.gain, next->gain, (seconds - before.seconds) / (next->seconds - before.seconds));
}

enum class Fade { In, Out };

/// The grain with a fade that ends at `endSeconds`. Its start stays, even when that is now silent, since a later one
/// would shift a resampled grain by a fraction of a sample all the way to its end.
SharedGrain faded(const SharedGrain& whole, Fade fade, double endSeconds) {
    const Grain& grain = whole->grain;
    const auto end = static_cast<float>(endSeconds - grain.targetSeconds);
    const float start = end - static_cast<float>(joinSeconds);
    std::set<float> corners{0};
    for (const float corner : {start, (start + end) / 2, end}) {
        corners.insert(std::clamp(corner, 0.0F, grain.envelope.back().seconds));
    }
    for (const EnvelopePoint& point : grain.envelope) {
        if (fade == Fade::In ? point.seconds > start : point.seconds < end) {
            corners.insert(point.seconds);
        }
    }
    KeptGrain cut = *whole;
    cut.grain.envelope.clear();
    for (const float corner : corners) {
        const float along = std::clamp((corner - start) / (end - start), 0.0F, 1.0F);
        cut.grain.envelope.push_back({corner, gainAt(grain.envelope, corner) * (fade == Fade::In ? along : 1 - along)});
    }
    return share(std::move(cut));
}

bool startsFrom(const Grain& grain, double seconds) {
    return soundingSecondsOf(grain).low >= seconds - joinSeconds - slackSeconds;
}

bool endsBy(const Grain& grain, double seconds) {
    return soundingSecondsOf(grain).high <= seconds + slackSeconds;
}

bool liesOutside(const Grain& grain, Interval stretch) {
    return endsBy(grain, stretch.low) || startsFrom(grain, stretch.high);
}

/// Whether solving again has given the very same grain. That cannot be said of a filtered one.
bool isRepeatOf(const Grain& one, const Grain& other) {
    // The same time, reached through another trim of the target, differs by its rounding.
    constexpr double sameSeconds = 1e-4;
    const auto same = [](const EnvelopePoint& a, const EnvelopePoint& b) {
        return a.seconds == b.seconds && std::abs(a.gain - b.gain) <= 0.01F * a.gain;
    };
    return !one.filter && !other.filter && one.sound == other.sound && one.semitones == other.semitones &&
           one.sourceSeconds == other.sourceSeconds &&
           std::abs(one.targetSeconds - other.targetSeconds) < sameSeconds &&
           std::ranges::equal(one.envelope, other.envelope, same);
}

/// Takes out of `fresh` what a pin stands in for.
void makeRoomFor(const KeptGrain& pin, std::vector<SharedGrain>& fresh) {
    if (pin.alone) {
        fresh = outside(fresh, stretchOf(pin.grain));
    }
    std::erase_if(fresh, [&pin](const SharedGrain& other) {
        return other->grain.sound == pin.grain.sound &&
               std::abs(soundingSecondsOf(other->grain).low - soundingSecondsOf(pin.grain).low) < joinSeconds;
    });
}

/// There is nothing to join at the two ends of a piece.
Interval openAtEnds(Interval stretch, double pieceSeconds) {
    constexpr double far = 1e9;
    return {stretch.low <= slackSeconds ? -far : stretch.low,
            stretch.high >= pieceSeconds - slackSeconds ? far : stretch.high};
}

} // namespace

Interval stretchOf(const Grain& grain) {
    const Interval sounding = soundingSecondsOf(grain);
    const auto risen = std::ranges::find_if(grain.envelope, [](const EnvelopePoint& point) { return point.gain > 0; });
    const double start = risen == grain.envelope.end()
                             ? sounding.low
                             : std::min(grain.targetSeconds + risen->seconds, sounding.low + joinSeconds);
    return {start, std::max(sounding.high, start + joinSeconds + 2 * slackSeconds)};
}

std::vector<SharedGrain> outside(const std::vector<SharedGrain>& grains, Interval stretch) {
    std::vector<SharedGrain> left;
    for (const SharedGrain& kept : grains) {
        if (kept->pinned || liesOutside(kept->grain, stretch)) {
            left.push_back(kept);
            continue;
        }
        if (!startsFrom(kept->grain, stretch.low)) {
            left.push_back(faded(kept, Fade::Out, stretch.low));
        }
        if (!endsBy(kept->grain, stretch.high)) {
            left.push_back(faded(kept, Fade::In, stretch.high));
        }
    }
    return left;
}

std::vector<SharedGrain> inside(const std::vector<SharedGrain>& grains, Interval stretch) {
    std::vector<SharedGrain> found;
    for (SharedGrain kept : grains) {
        if (!liesOutside(kept->grain, stretch)) {
            kept = startsFrom(kept->grain, stretch.low) ? kept : faded(kept, Fade::In, stretch.low);
            found.push_back(endsBy(kept->grain, stretch.high) ? kept : faded(kept, Fade::Out, stretch.high));
        }
    }
    return found;
}

void splice(KeptGrains& kept, const std::vector<Patch>& patches) {
    const Interval whole = openAtEnds({patches.front().stretch.low, patches.back().stretch.high}, kept.seconds());
    std::vector<SharedGrain> giving;
    std::ranges::copy_if(kept.grains, std::back_inserter(giving),
                         [whole](const SharedGrain& old) { return !old->pinned && !liesOutside(old->grain, whole); });
    std::set<SharedGrain> repeated;
    std::vector<SharedGrain> fresh;
    for (Patch patch : patches) {
        // A one-shot that is chosen again rings on uncut.
        std::erase_if(patch.grains, [&](const SharedGrain& made) {
            const auto old = std::ranges::find_if(
                giving, [&made](const SharedGrain& other) { return isRepeatOf(other->grain, made->grain); });
            return patches.size() == 1 && old != giving.end() && repeated.insert(*old).second;
        });
        std::ranges::move(inside(patch.grains, openAtEnds(patch.stretch, kept.seconds())), std::back_inserter(fresh));
    }
    // The old grains keep their order, on which the last bits of their sum depend.
    std::vector<SharedGrain> grains;
    for (const SharedGrain& old : kept.grains) {
        if (old->pinned && overlap(soundingSecondsOf(old->grain), whole)) {
            makeRoomFor(*old, fresh);
        }
        std::ranges::move(repeated.contains(old) ? std::vector{old} : outside({old}, whole),
                          std::back_inserter(grains));
    }
    std::ranges::move(fresh, std::back_inserter(grains));
    kept.grains = std::move(grains);
    kept.sortGrains();
}

std::vector<Interval> merged(std::vector<Interval> stretches) {
    std::ranges::sort(stretches, {}, &Interval::low);
    std::vector<Interval> joined;
    for (const Interval& stretch : stretches) {
        if (!joined.empty() && stretch.low <= joined.back().high + joinSeconds) {
            joined.back().high = std::max(joined.back().high, stretch.high);
        } else {
            joined.push_back(stretch);
        }
    }
    return joined;
}

std::vector<Interval> without(const std::vector<Interval>& stretches, const std::vector<Interval>& barred) {
    std::vector<Interval> left;
    const std::vector<Interval> bars = merged(barred);
    for (Interval stretch : merged(stretches)) {
        for (const Interval& bar : bars) {
            if (overlap(bar, stretch)) {
                left.push_back({stretch.low, bar.low});
                stretch.low = bar.high;
            }
        }
        left.push_back(stretch);
    }
    // A stretch that is shorter than its own join holds no grain.
    std::erase_if(left, [](Interval stretch) { return stretch.length() < joinSeconds; });
    return left;
}

} // namespace tessera
