#pragma once

#include "core/piece/KeptGrains.h"

// What the user can do to one grain. None of it solves: a gap is left as a hole, for the PieceSolver to fill.
// `grain` is one of `kept`, and each function returns the grain that takes its place.
namespace tessera {

/// Whether a change there would reach into a locked section.
bool touchesLock(const Piece& piece, const KeptGrains& kept, Interval seconds);

/// A filtered grain was shaped to fill its time by itself, so it goes on playing alone. A one-shot lies among others.
KeptGrain pinnedAsItIs(KeptGrain grain);

/// The solver fills its place with something else, now and whenever it solves there again.
void deleteGrain(KeptGrains& kept, const SharedGrain& grain);

SharedGrain setPinned(KeptGrains& kept, const SharedGrain& grain, bool pinned);
/// These three also pin it.
SharedGrain setLevel(KeptGrains& kept, const SharedGrain& grain, double levelDb);
SharedGrain setAlone(KeptGrains& kept, const SharedGrain& grain, bool alone);
/// It keeps its colour, and stays within the piece.
SharedGrain moveGrain(KeptGrains& kept, const SharedGrain& grain, double bySeconds);

/// Pins a stretch of a sound, as it was recorded, so that it starts at `seconds`.
SharedGrain pinSound(KeptGrains& kept, const KeptSound& sound, Interval sourceSeconds, double seconds);

} // namespace tessera
