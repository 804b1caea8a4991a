#include "app/cli/Call.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

namespace tessera::cli {
namespace {

bool takes(const Method& method, const std::string& flag) {
    return std::ranges::count(method.parameters, flag, &Parameter::key) +
               std::ranges::count(method.viewOptions, flag, &Parameter::key) +
               std::ranges::count(method.inputs, flag, &InputRole::key) >
           0;
}

/// A file that the project has already, under whatever path, keeps its edits and the piece that was arranged on it.
Input inputAt(const std::filesystem::path& path, const std::vector<Input>& saved) {
    std::error_code ignored;
    const auto known =
        std::ranges::find_if(saved, [&](const Input& input) { return equivalent(input.path, path, ignored); });
    Input input = known == saved.end() ? Input{path} : *known;
    // Whoever names it wants to hear it.
    if (const auto whole = input.edits.find(""); whole != input.edits.end()) {
        whole->second.excluded = false;
    }
    std::erase_if(input.edits, [](const auto& edit) { return edit.second == Edit(); });
    return input;
}

} // namespace

std::string Call::text(const std::string& flag, const std::string& otherwise) const {
    return has(flag) ? flags.at(flag).back() : otherwise;
}

Value Call::value(const Parameter& flag) const {
    return has(flag.key) ? flag.parse(text(flag.key)) : flag.defaultValue;
}

Index Call::threads() const {
    return static_cast<Index>(std::get<double>(value(threadsFlag())));
}

Project Call::appliedTo(Project project, const Catalogue& catalogue) const {
    Recipe& recipe = project.recipe;
    const Method& method = catalogue.method(recipe.method);
    for (const auto& given : flags) {
        const auto takesIt = [&given](const Method& any) { return takes(any, given.first); };
        if (!takesIt(method) && std::ranges::any_of(catalogue.methods, takesIt)) {
            throw UsageError(join("--", given.first, " does not apply to ", method.key, ". Leave it out."));
        }
    }
    if (has("preset")) {
        recipe.preset = text("preset");
        recipe.settings = method.recipe(recipe.preset).settings;
    }
    for (const auto& [table, settings] :
         {std::pair(&method.parameters, &recipe.settings), std::pair(&method.viewOptions, &project.view.options)}) {
        for (const Parameter& parameter : *table) {
            if (has(parameter.key)) {
                settings->values[parameter.key] = value(parameter);
            }
        }
    }
    for (const InputRole& role : method.inputs) {
        if (has(role.key)) {
            const std::vector<Input> saved = std::exchange(recipe.inputs[role.key], {});
            for (const std::string& path : flags.at(role.key)) {
                recipe.inputs[role.key].push_back(inputAt(path, saved));
            }
        }
    }
    method.check(recipe);
    return project;
}

Parameter threadsFlag() {
    return {.key = "threads",
            .help = "How many threads to use; 0 is one for each core. The result is the same.",
            .defaultValue = 0.0,
            .range = {0, 256}};
}

} // namespace tessera::cli
