#pragma once

#include "core/recipe/LabelledMatrix.h"

namespace tessera::demo {

/// What a bakery used of four ingredients on five days. It bakes two things, so the rank is exactly two.
LabelledMatrix toyMatrix();
/// Whole numbers for W and H to start from, so that the toy's first steps can be checked on paper.
LabelledMatrix toyStartOfTemplates();
LabelledMatrix toyStartOfActivations();

/// 100 faces of 16 × 16 pixels, each with some of the same six features.
LabelledMatrix facesOfParts();

/// Twelve short texts. Nine are about bees, baking or music, and three about two of those.
LabelledMatrix shortTexts();

} // namespace tessera::demo
