#pragma once

#include "core/base/Error.h"
#include "core/recipe/Score.h"
#include "core/recipe/ScoreOptions.h"

namespace tessera {

struct ScoreReading {
    Score score;
    /// What was guessed or left out. Each completes the sentence "The score … ".
    std::vector<std::string> warnings;
};

/// A table that may be in order, but that can be read in several ways. The user has to say which is meant.
class UnclearTable : public Error {
public:
    UnclearTable(const std::string& cause, std::string whatToDo) : Error(cause), advice(std::move(whatToDo)) {}

    std::string advice;
};

} // namespace tessera
