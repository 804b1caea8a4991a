#include "core/run/Canvas.h"

#include <algorithm>

namespace tessera {

Recipe withoutPaint(Recipe recipe) {
    for (auto& [role, inputs] : recipe.inputs) {
        for (Input& input : inputs) {
            for (auto& [member, edit] : input.edits) {
                edit.painted.clear();
                edit.factorEdits.clear();
            }
            std::erase_if(input.edits, [](const auto& entry) { return entry.second == Edit(); });
        }
    }
    return recipe;
}

bool outdatesPaint(const Recipe& before, const Recipe& after, const std::string& role) {
    const auto isSame = [](const Input& one, const Input& other) {
        std::error_code ignored;
        return one.builtIn == other.builtIn && one.typed == other.typed &&
               (one.path == other.path || equivalent(one.path, other.path, ignored));
    };
    return before.method == after.method && !std::ranges::equal(before.inputsOf(role), after.inputsOf(role), isSame) &&
           withoutPaint(before) != before;
}

} // namespace tessera
