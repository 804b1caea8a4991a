#pragma once

#include "core/piece/KeptGrains.h"

// Taking a stretch out of a list of grains, and fitting another list into it. The two fade into each other just before
// each end of the stretch, so that an attack at its start is whole.
namespace tessera {

/// Slightly more than the hop over which grains fade by themselves, so that grains which meet at an end of the stretch
/// are not cut at all.
constexpr double joinSeconds = 0.047;

/// The stretch that a grain has to itself: taking it out takes the grain, and leaves those whole that only fade in or
/// out beside it.
Interval stretchOf(const Grain& grain);

/// What is left of the grains outside `stretch`. Pinned ones stay whole.
std::vector<SharedGrain> outside(const std::vector<SharedGrain>& grains, Interval stretch);
/// What they have within it.
std::vector<SharedGrain> inside(const std::vector<SharedGrain>& grains, Interval stretch);

/// Grains that a solver has made, and the stretch of them that is wanted.
struct Patch {
    Interval stretch;
    std::vector<SharedGrain> grains;
};

/// Puts patches, which follow each other without a gap, in the place of the grains that are not pinned.
void splice(KeptGrains& kept, const std::vector<Patch>& patches);

/// In rising order, with those that touch or overlap joined.
std::vector<Interval> merged(std::vector<Interval> stretches);
/// The parts of `stretches` that lie in none of `barred`.
std::vector<Interval> without(const std::vector<Interval>& stretches, const std::vector<Interval>& barred);

} // namespace tessera
