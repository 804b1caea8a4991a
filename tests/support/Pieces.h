#pragma once

#include "core/piece/KeptGrains.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

// A small song and library for the tests of arranging.

namespace tessera::test {

/// Writes song.wav, eight seconds of short notes, and a folder "library" with a.wav, b.wav and sub/c.wav, which each
/// have those notes in a colour of their own.
Recipe smallPieceIn(const Folder& folder, const std::string& preset = "studio");

/// The longest of the grains that sound at a time.
SharedGrain grainAt(const KeptGrains& kept, double seconds);

/// The names of the sounds that are heard within some seconds.
std::set<std::string> soundsWithin(const KeptGrains& kept, Interval seconds);

/// From the first sample that differs to the last. Empty when the two have the same bits.
std::optional<Interval> changedSeconds(const Sound& one, const Sound& other);

} // namespace tessera::test
