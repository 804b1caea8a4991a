#include "core/compare/Answers.h"

#include "core/base/Text.h"
#include "core/io/InputFile.h"
#include "core/io/OutputFile.h"

#include <set>

namespace tessera::compare {
namespace {

namespace fs = std::filesystem;

const std::string namingAdvice = "Name them by factor and iteration, such as W3.npy and H3.csv.";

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

struct NameReading {
    Factor factor = Factor::Templates;
    std::optional<double> iteration;
    /// The word after the number.
    std::string symbol;
};

std::optional<NameReading> readName(const fs::path& file) {
    const std::vector<std::string> words = wordsOfName(file);
    const auto letter = std::ranges::find_if(words, [](const std::string& word) { return word == "w" || word == "h"; });
    if (letter == words.end()) {
        return std::nullopt;
    }
    NameReading reading{*letter == "w" ? Factor::Templates : Factor::Activations};
    const auto number =
        std::find_if(letter, words.end(), [](const std::string& word) { return parseNumber(word).has_value(); });
    if (number != words.end()) {
        reading.iteration = parseNumber(*number);
        reading.symbol = std::next(number) == words.end() ? "" : *std::next(number);
    }
    return reading;
}

Index positionOfName(const NameReading& name, const fs::path& file, const CodeCheck& check, const Steps& steps) {
    if (!name.iteration) {
        const Bookmark& at = check.position;
        const bool inLastStage = at.stage.empty() && at.iteration > 0;
        return positionOf(steps, inLastStage ? Bookmark{steps.back().stage, at.iteration, at.symbol} : at);
    }
    if (*name.iteration > static_cast<double>(steps.back().iteration)) {
        throw Error(join(inQuotes(file.string()), " is of iteration ", *name.iteration, ", and the run ends at ",
                         steps.back().iteration, ". Run as many iterations as your code did."));
    }
    if (*name.iteration == 0) {
        // Let it Bee calls its start iteration 1, and that is still H0.
        return static_cast<Index>(std::ranges::find(steps, steps.back().stage, &Step::stage) - steps.begin());
    }
    const Index end = requireIteration(steps, *name.iteration, "The iteration of " + inQuotes(file.string()));
    for (Index position = iterationAround(steps, end).begin; position < end; ++position) {
        if (lowerCase(steps[position].caption.symbol) == name.symbol) {
            return position;
        }
    }
    return end;
}

/// The latest step of the iteration, up to `position`, that is about the factor.
Index stepThatMade(Factor factor, Index position, const Steps& steps) {
    for (Index step = position + 1; step-- > iterationAround(steps, position).begin;) {
        const bool ofTemplates = steps[step].caption.operation == Operation::TemplateUpdate;
        if (ofTemplates == (factor == Factor::Templates)) {
            return step;
        }
    }
    return position;
}

std::vector<fs::path> namedMatricesIn(const fs::path& folder, const Context& context) {
    // A student's folder also holds code and plots, such as update_W.py.
    const std::set<std::string> suffixes{".npy", ".csv", ".tsv", ".txt"};
    std::vector<fs::path> files = filesUnder(folder, context);
    std::erase_if(files, [&](const fs::path& file) {
        return !equivalent(file.parent_path(), folder) || !suffixes.contains(suffixOf(file)) || !readName(file);
    });
    if (files.empty()) {
        throw Error(join(inQuotes(folder.string()), " holds no matrices to check. ", namingAdvice));
    }
    return files;
}

} // namespace

std::string letterOf(Factor factor) {
    return factor == Factor::Templates ? "W" : "H";
}

std::vector<fs::path> filesToCheck(const CodeCheck& check, const Context& context) {
    std::vector<fs::path> files;
    for (const fs::path& path : check.files) {
        if (std::error_code ignored; is_directory(path, ignored)) {
            std::ranges::copy(namedMatricesIn(path, context), std::back_inserter(files));
        } else if (!exists(path, ignored)) {
            throw Error(join(inQuotes(path.string()), " is not there, so it cannot be checked."));
        } else if (readName(path)) {
            files.push_back(path);
        } else {
            throw Error(join("The name of ", inQuotes(path.string()), " says neither W nor H. ", namingAdvice));
        }
    }
    return files;
}

std::vector<Answer> answersOf(const CodeCheck& check, const Steps& steps, const Context& context) {
    std::vector<Answer> answers;
    for (const fs::path& file : filesToCheck(check, context)) {
        const NameReading name = readName(file).value();
        const Index position = positionOfName(name, file, check, steps);
        answers.push_back({file, name.factor, position, stepThatMade(name.factor, position, steps)});
    }
    std::ranges::stable_sort(
        answers, {}, [](const Answer& answer) { return std::tuple(answer.step, answer.position, answer.factor); });
    return answers;
}

} // namespace tessera::compare
