#pragma once

#include "core/recipe/Score.h"

#include <optional>
#include <string_view>

// What people and General MIDI call notes and drums.
namespace tessera::scores {

/// The runs of letters and digits, in lower case. A capital after a small letter begins a word too.
std::vector<std::string> wordsIn(std::string_view text);

/// The MIDI number of a name such as C4, f#3 or B♭-1. C4 is 60.
std::optional<double> pitchNamed(std::string_view name);

/// Our name for the drum that a label such as "BD", "Closed Hi-Hat" or "tom_2" means.
std::optional<std::string> drumNamed(std::string_view label);

/// The keys of General MIDI's drums, with those that Roland has added.
constexpr Interval drumKeys{22, 87};
/// Our name for the drum on a key. One that has no usual drum is named by its number.
std::string drumOnKey(Index key);

/// Adds a hit, and numbers the drum if it is new to the score. Drums that have only a number must be added first.
void addHit(Score& score, double onsetSeconds, const std::string& drum);

} // namespace tessera::scores
