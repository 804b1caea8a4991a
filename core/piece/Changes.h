#pragma once

#include "core/piece/KeptGrains.h"

// What the changes to a recipe mean for the grains that it has kept. All of this is known without reading a sound.
namespace tessera {

/// Whether the recipe can be played as it is: it keeps no grains, or they answer to all that it says now.
bool isSettled(const Recipe& recipe, const Method& method);

/// Whether the sound of a settled recipe comes from its kept grains. With settings that give no grains it does not, and
/// an arranged piece waits until it has others.
bool playsKeptGrains(const Recipe& recipe, const Method& method);

/// These compare an arranged recipe with the one that its grains were solved for.
bool hasOtherTarget(const Recipe& recipe, const Method& method);
bool hasOtherTrim(const Recipe& recipe, const Method& method);

/// Where the settings have changed, or the sources in a way that could bring in any grain. A sound that was added to
/// the library is no such change. Locks are not looked at.
std::vector<Interval> outdatedStretchesOf(const Recipe& recipe, const Method& method);

/// Where a grain that is not pinned plays something that has since been banned, unticked or removed.
std::vector<Interval> barredStretchesOf(const Recipe& recipe, const Method& method, const KeptGrains& kept);

} // namespace tessera
