#pragma once

#include "core/base/Sound.h"
#include "core/recipe/Score.h"

// Four bars for the piano, whose two hands are also known apart.

namespace tessera::demo {

Score twoHandsScore();

/// The sum of the two below.
Sound twoHands();
Sound leftHand();
Sound rightHand();

} // namespace tessera::demo
