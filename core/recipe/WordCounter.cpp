#include "core/recipe/WordCounter.h"

#include "core/base/Matrix.h"
#include "core/base/PlainText.h"

namespace tessera {
namespace {

/// Beyond ASCII, all but the blocks of punctuation, symbols and emoji. The answer must not depend on the locale.
bool isPartOfWord(char32_t letter) {
    const auto within = [letter](char32_t first, char32_t last) { return letter >= first && letter <= last; };
    return within('a', 'z') || within('A', 'Z') ||
           (letter >= 0xc0 && letter != U'×' && letter != U'÷' && !within(0x2000, 0x303f) && !within(0xfe00, 0xff20) &&
            letter < 0x1f000);
}

/// For the Latin, Greek and Cyrillic alphabets.
char32_t smallLetterOf(char32_t letter) {
    const auto within = [letter](char32_t first, char32_t last) { return letter >= first && letter <= last; };
    if (within('A', 'Z') || within(U'À', U'Þ') || within(U'Α', U'Ϋ') || within(U'А', U'Я')) {
        return letter + 0x20;
    }
    // In Latin Extended-A each capital stands just before its small letter.
    if (within(U'Ā', U'ķ') || within(U'Ŋ', U'ŷ')) {
        return letter | 1U;
    }
    if (within(U'Ĺ', U'ň') || within(U'Ź', U'ž')) {
        return letter + letter % 2;
    }
    return within(U'Ѐ', U'Џ') ? letter + 0x50 : letter;
}

} // namespace

void WordCounter::addText(std::string name, std::string_view bytes) {
    textNames_.push_back(std::move(name));
    std::map<Index, Index>& counts = counts_.emplace_back();
    const std::string text = plainText(bytes) + " ";
    std::string word;
    Index letters = 0;
    for (std::string_view rest = text; !rest.empty();) {
        if (const char32_t letter = takeLetter(rest); isPartOfWord(letter)) {
            appendLetter(word, smallLetterOf(letter));
            ++letters;
            continue;
        }
        // A single letter is mostly what an apostrophe has left over.
        if (letters > 1) {
            ++counts[numbers_.try_emplace(word, numbers_.size()).first->second];
        }
        word.clear();
        letters = 0;
    }
}

LabelledMatrix WordCounter::matrix(Index mostWords) const {
    std::vector<Index> totals(numbers_.size());
    for (const std::map<Index, Index>& counts : counts_) {
        for (const auto& [number, count] : counts) {
            totals[number] += count;
        }
    }
    std::vector<std::pair<std::string, Index>> words(numbers_.begin(), numbers_.end());
    std::ranges::stable_sort(words, std::greater(), [&totals](const auto& word) { return totals[word.second]; });

    words.resize(std::min<Index>(words.size(), mostWords));
    LabelledMatrix matrix{.columnNames = textNames_, .kind = LabelledMatrix::Kind::Texts};
    std::map<Index, Index> rowOfNumber;
    for (const auto& [word, number] : words) {
        rowOfNumber[number] = matrix.rowNames.size();
        matrix.rowNames.push_back(word);
    }
    Matrix values(words.size(), counts_.size());
    for (Index text = 0; text < counts_.size(); ++text) {
        for (const auto& [number, count] : counts_[text]) {
            if (rowOfNumber.contains(number)) {
                values(rowOfNumber.at(number), text) = static_cast<float>(count);
            }
        }
    }
    matrix.values = share(std::move(values));
    return matrix;
}

} // namespace tessera
