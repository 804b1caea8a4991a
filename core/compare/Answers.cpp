#include "core/compare/Answers.h"

#include "core/base/Text.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/formats/matrices/FactorNames.h"

#include <set>

namespace tessera::compare {
namespace {

namespace fs = std::filesystem;

const std::string namingAdvice = "Name them by factor and iteration, such as W3.npy and H3.csv.";

Index positionOfName(const FactorName& name, const fs::path& file, const CodeCheck& check, const Steps& steps) {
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

std::vector<fs::path> matricesToCheckIn(const fs::path& folder, const Context& context) {
    std::vector<fs::path> files = factorFilesIn(folder, context);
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
            std::ranges::copy(matricesToCheckIn(path, context), std::back_inserter(files));
        } else if (!exists(path, ignored)) {
            throw Error(join(inQuotes(path.string()), " is not there, so it cannot be checked."));
        } else if (factorNameOf(path)) {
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
        const FactorName name = factorNameOf(file).value();
        const Index position = positionOfName(name, file, check, steps);
        answers.push_back({file, name.factor, position, stepThatMade(name.factor, position, steps)});
    }
    std::ranges::stable_sort(
        answers, {}, [](const Answer& answer) { return std::tuple(answer.step, answer.position, answer.factor); });
    return answers;
}

} // namespace tessera::compare
