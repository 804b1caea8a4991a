#include "core/piece/GrainEdits.h"

#include "core/arrangement/Filter.h"
#include "core/piece/Sections.h"
#include "core/piece/Splice.h"

namespace tessera {
namespace {

SharedGrain replaceGrain(KeptGrains& kept, const SharedGrain& grain, KeptGrain changed) {
    return *std::ranges::find(kept.grains, grain) = share(std::move(changed));
}

SharedGrain addPin(KeptGrains& kept, KeptGrain pin) {
    if (pin.alone) {
        kept.grains = outside(kept.grains, stretchOf(pin.grain));
    }
    SharedGrain added = kept.grains.emplace_back(share(std::move(pin)));
    kept.sortGrains();
    return added;
}

/// Only as much of a grain's filter as the grain passes, since that of a whole piece takes megabytes.
Filter ownFilterOf(const Grain& grain, int rateHz) {
    Filter filter = *grain.filter;
    const Interval sounding = soundingSecondsOf(grain);
    const double marginSeconds = 2 * filter.layout.windowSeconds;
    const auto crop = [&](SampleGrid& grid, auto& values, Index perPoint) {
        const Range points =
            grid.pointsIn(std::llround((sounding.low - marginSeconds) * rateHz),
                          std::llround((sounding.high + marginSeconds) * rateHz), values.size() / perPoint);
        const auto own = std::span(values).subspan(points.begin * perPoint, points.size() * perPoint);
        values = std::vector(own.begin(), own.end());
        grid.first = grid.placeOf(points.begin);
    };
    crop(filter.frames, filter.bandSteps, filter.layout.bands());
    crop(filter.levelPoints, filter.levels, 1);
    return filter;
}

} // namespace

bool touchesLock(const Piece& piece, const KeptGrains& kept, Interval seconds) {
    return std::ranges::any_of(lockedStretchesOf(piece, kept.grains, kept.seconds()),
                               [seconds](Interval locked) { return overlap(locked, seconds); });
}

KeptGrain pinnedAsItIs(KeptGrain grain) {
    grain.alone = grain.pinned ? grain.alone : grain.grain.filter != nullptr;
    grain.pinned = true;
    return grain;
}

void deleteGrain(KeptGrains& kept, const SharedGrain& grain) {
    // What lies right beside it in its file would be the next best, and sound the same.
    constexpr double besideSeconds = 0.25;
    const Interval played = sourceSecondsOf(grain->grain);
    kept.rejections.push_back(
        {grain->grain.sound, {played.low - besideSeconds, played.high + besideSeconds}, stretchOf(grain->grain)});
    kept.holes.push_back(stretchOf(grain->grain));
    std::erase(kept.grains, SharedGrain(grain));
}

SharedGrain setPinned(KeptGrains& kept, const SharedGrain& grain, bool pinned) {
    KeptGrain changed = pinnedAsItIs(*grain);
    changed.pinned = pinned;
    return replaceGrain(kept, grain, std::move(changed));
}

SharedGrain setLevel(KeptGrains& kept, const SharedGrain& grain, double levelDb) {
    KeptGrain changed = pinnedAsItIs(*grain);
    changed.levelDb = std::clamp(levelDb, KeptGrain::offDb, KeptGrain::loudestDb);
    return replaceGrain(kept, grain, std::move(changed));
}

SharedGrain setAlone(KeptGrains& kept, const SharedGrain& grain, bool alone) {
    KeptGrain changed = pinnedAsItIs(*grain);
    changed.alone = alone;
    if (!alone) {
        kept.holes.push_back(stretchOf(changed.grain));
    }
    std::erase(kept.grains, SharedGrain(grain));
    return addPin(kept, std::move(changed));
}

SharedGrain moveGrain(KeptGrains& kept, const SharedGrain& grain, double bySeconds) {
    KeptGrain moved = pinnedAsItIs(*grain);
    if (moved.grain.filter) {
        moved.grain.filter = share(ownFilterOf(moved.grain, kept.rateHz));
    }
    const double start = stretchOf(moved.grain).low;
    const double distance = std::clamp(start + bySeconds, 0.0, std::max(kept.seconds() - joinSeconds, 0.0)) - start;
    shiftGrains({&moved.grain, 1}, std::llround(distance * kept.rateHz), kept.rateHz);
    if (grain->pinned) {
        // The solver never chose it for the place that it leaves, so there is nothing to reject.
        kept.holes.push_back(stretchOf(grain->grain));
        std::erase(kept.grains, SharedGrain(grain));
    } else {
        deleteGrain(kept, grain);
    }
    return addPin(kept, std::move(moved));
}

SharedGrain pinSound(KeptGrains& kept, const KeptSound& sound, Interval sourceSeconds, double seconds) {
    // The fades are as short as will not click. A file's own start needs none.
    const auto length = static_cast<float>(sourceSeconds.length());
    const float fadeIn = std::min(0.002F, length / 4);
    const float fadeOut = std::min(0.02F, length / 4);
    Grain grain{
        .sound = kept.numberOf(sound),
        .targetSeconds = seconds,
        .sourceSeconds = sourceSeconds.low,
        .envelope = {{0, sourceSeconds.low > 0 ? 0.0F : 1.0F}, {fadeIn, 1}, {length - fadeOut, 1}, {length, 0}}};
    const bool alone = std::ranges::any_of(kept.grains, [&grain](const SharedGrain& other) {
        return other->grain.filter && overlap(soundingSecondsOf(other->grain), soundingSecondsOf(grain));
    });
    return addPin(kept, {.grain = std::move(grain), .pinned = true, .alone = alone});
}

} // namespace tessera
