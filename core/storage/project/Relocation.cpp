#include "core/storage/project/Relocation.h"

#include "core/piece/KeptGrains.h"

namespace tessera {

void Relocation::applyTo(Recipe& recipe, Fingerprints& fingerprints) const {
    std::map<std::filesystem::path, std::filesystem::path> moves;
    for (const auto& [role, inputs] : recipe.inputs) {
        for (const Input& input : inputs) {
            std::error_code ignored;
            const auto moved = input.path == missing
                                   ? replacement
                                   : replacement.parent_path() / input.path.lexically_relative(missing.parent_path());
            if (input.path == missing ||
                (input.builtIn.empty() && !exists(input.path, ignored) && exists(moved, ignored))) {
                if (fingerprints.contains(input.path)) {
                    fingerprints[moved] = fingerprints.at(input.path);
                }
                moves[input.path] = moved;
            }
        }
    }
    changeInputPaths(recipe, moves);
}

void Relocation::applyTo(Project& project) const {
    for (Recipe* recipe : recipesOf(project)) {
        applyTo(*recipe, project.fingerprints);
    }
}

} // namespace tessera
