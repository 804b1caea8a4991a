#include "core/io/Collecting.h"

#include "core/base/Text.h"
#include "core/io/InputFile.h"
#include "core/io/OutputFile.h"
#include "core/piece/Changes.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

/// For each input, the paths within it that are played. A single file has the empty path.
using PlayedFiles = std::map<fs::path, std::set<std::string>>;

void addWholeInput(PlayedFiles& played, const fs::path& input, const Context& context) {
    std::error_code ignored;
    if (!is_directory(input, ignored)) {
        played[input].insert("");
        return;
    }
    for (const fs::path& file : filesUnder(input, context)) {
        played[input].insert(file.lexically_relative(input).generic_string());
    }
}

PlayedFiles playedFilesOf(const std::vector<Recipe>& recipes, const Catalogue& catalogue, const Context& context) {
    PlayedFiles played;
    for (const Recipe& recipe : recipes) {
        const Method& method = catalogue.method(recipe.method);
        const bool kept = playsKeptGrains(recipe, method);
        for (const auto& [role, inputs] : recipe.inputs) {
            for (Index number = 0; number < inputs.size() && !(kept && role == sourceRoleOf(method)); ++number) {
                if (inputs[number].builtIn.empty() && !recipe.editOf({role, number}).excluded) {
                    addWholeInput(played, inputs[number].path, context);
                }
            }
        }
        for (const Index number : kept ? recipe.piece.kept->usedSounds() : std::set<Index>()) {
            if (const KeptSound& sound = recipe.piece.kept->sounds[number]; sound.builtIn.empty()) {
                played[sound.input].insert(sound.member);
            }
        }
    }
    return played;
}

/// "kit", or else "kit 2" and so on.
fs::path freePlaceFor(const fs::path& input, const fs::path& folder) {
    const fs::path name = Input{input}.name();
    fs::path place = folder / name;
    std::error_code ignored;
    for (Index number = 2; exists(symlink_status(place, ignored)); ++number) {
        place = folder / join(name.stem().string(), " ", number, name.extension().string());
    }
    return place;
}

void copySound(const fs::path& from, const fs::path& to) {
    // It refuses what is missing or is no regular file, with the usual words.
    const InputFile readable(from);
    makeFolder(to.parent_path());
    if (std::error_code failure; !copy_file(from, to, failure)) {
        throw Error(join("Cannot copy ", inQuotes(from.string()), " to ", inQuotes(to.string()), ": ",
                         lowerCase(failure.message()), "."));
    }
}

} // namespace

fs::path soundsFolderOf(const fs::path& project) {
    return project.parent_path() / (project.stem().string() + " sounds");
}

CollectedInputs collectSounds(const std::vector<Recipe>& recipes, const Catalogue& catalogue, const fs::path& folder,
                              const Context& context) {
    PlayedFiles played = playedFilesOf(recipes, catalogue, context);
    std::erase_if(played, [&folder](const auto& input) { return input.first.parent_path() == folder; });
    Index total = 0;
    for (const auto& [input, members] : played) {
        total += members.size();
    }
    CollectedInputs collected;
    try {
        Index done = 0;
        for (const auto& [input, members] : played) {
            const fs::path& place = collected[input] = freePlaceFor(input, folder);
            for (const std::string& member : members) {
                context.throwIfCancelled();
                context.report("Collecting the sounds", done++, total);
                copySound(member.empty() ? input : input / member, member.empty() ? place : place / member);
            }
        }
    } catch (...) {
        std::error_code ignored;
        for (const auto& [input, place] : collected) {
            remove_all(place, ignored);
        }
        // Only if it is empty.
        remove(folder, ignored);
        throw;
    }
    return collected;
}

void useCollected(Recipe& recipe, const CollectedInputs& collected) {
    const Recipe before = recipe;
    changeInputPaths(recipe, collected);
    for (const auto& [role, inputs] : before.inputs) {
        for (const Input& input : inputs) {
            // Only an arranged piece can take another input and keep its grains.
            if (std::error_code ignored; input.builtIn.empty() && recipe.piece.kept &&
                                         is_directory(input.path, ignored) && collected.contains(input.path)) {
                recipe.inputs[role].emplace_back(input).edits[""].excluded = true;
                recipe.piece.arranged = true;
            }
        }
    }
}

} // namespace tessera
