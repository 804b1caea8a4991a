#pragma once

#include "core/base/Matrix.h"
#include "core/recipe/LabelledMatrix.h"

// Counts of words, made ready for finding topics.
namespace tessera::factorise {

/// Without the rows of English articles, pronouns, prepositions and the like.
LabelledMatrix withoutCommonWords(const LabelledMatrix& counts);

/// TF-IDF: each count times ln((1 + texts) / texts that have the word).
LabelledMatrix weightedByRarity(LabelledMatrix counts);

/// The rows of one template whose cells are furthest from zero, the furthest first.
std::vector<Index> strongestRows(const Matrix& templates, Index part, Index count);

} // namespace tessera::factorise
