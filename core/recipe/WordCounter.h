#pragma once

#include "core/recipe/LabelledMatrix.h"

#include <map>

namespace tessera {

/// Counts the words of texts, in any script that puts spaces between its words.
class WordCounter {
public:
    void addText(std::string name, std::string_view bytes);

    [[nodiscard]] Index differentWords() const { return numbers_.size(); }
    /// A column for each text, and a row for each of the commonest words, in the order of their counts.
    [[nodiscard]] LabelledMatrix matrix(Index mostWords) const;

private:
    std::map<std::string, Index> numbers_;
    std::vector<std::string> textNames_;
    /// For each text, the counts by the words' numbers.
    std::vector<std::map<Index, Index>> counts_;
};

} // namespace tessera
