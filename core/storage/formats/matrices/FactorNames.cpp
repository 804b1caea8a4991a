#include "core/storage/formats/matrices/FactorNames.h"

#include "core/base/Text.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/OutputFile.h"

#include <set>

namespace tessera {
namespace {

namespace fs = std::filesystem;

/// The runs of letters and of digits in a file's name, in lower case.
std::vector<std::string> wordsOfName(const fs::path& file) {
    enum class Kind { Letter, Digit, Other };
    std::vector<std::string> words;
    Kind before = Kind::Other;
    for (const char letter : lowerCase(file.stem().string())) {
        Kind kind = letter >= '0' && letter <= '9' ? Kind::Digit : Kind::Other;
        if ((letter >= 'a' && letter <= 'z') || static_cast<unsigned char>(letter) > 127) {
            kind = Kind::Letter;
        }
        if (kind != Kind::Other && kind != before) {
            words.emplace_back();
        }
        if (kind != Kind::Other) {
            words.back() += letter;
        }
        before = kind;
    }
    return words;
}

} // namespace

std::optional<FactorName> factorNameOf(const fs::path& file) {
    const std::vector<std::string> words = wordsOfName(file);
    const auto letter = std::ranges::find_if(words, [](const std::string& word) { return word == "w" || word == "h"; });
    if (letter == words.end()) {
        return std::nullopt;
    }
    FactorName reading{*letter == "w" ? Factor::Templates : Factor::Activations};
    const auto number =
        std::find_if(letter, words.end(), [](const std::string& word) { return parseNumber(word).has_value(); });
    if (number != words.end()) {
        reading.iteration = parseNumber(*number);
        reading.symbol = std::next(number) == words.end() ? "" : *std::next(number);
    }
    return reading;
}

bool isFactorFile(const fs::path& file) {
    const std::set<std::string> suffixes{".npy", ".csv", ".tsv", ".txt"};
    return suffixes.contains(suffixOf(file)) && factorNameOf(file);
}

std::vector<fs::path> factorFilesIn(const fs::path& folder, const Context& context) {
    std::vector<fs::path> files = filesUnder(folder, context);
    std::erase_if(files,
                  [&](const fs::path& file) { return !equivalent(file.parent_path(), folder) || !isFactorFile(file); });
    return files;
}

} // namespace tessera
