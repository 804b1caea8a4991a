#pragma once

#include "core/run/Session.h"

// What a run has of its inputs and does not play.
namespace tessera {

/// The sounds that the run knows to give nothing to its result. A large library has thousands.
std::set<SoundPlace> unplayedSounds(const Snapshot& snapshot);

/// A track as it may be handed on. It is silent wherever it holds a sound that is unplayed or muted, or a stretch that
/// is banned or trimmed away.
Sound withoutUnplayed(const Snapshot& snapshot, const Track& track, const Recipe& recipe);

} // namespace tessera
