#include "core/run/Canvas.h"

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

} // namespace tessera
