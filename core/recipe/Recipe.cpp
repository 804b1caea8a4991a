#include "core/recipe/Recipe.h"

namespace tessera {
namespace {

void dropEmptyEdits(Input& input) {
    std::erase_if(input.edits, [](const auto& entry) { return entry.second == Edit(); });
}

} // namespace

std::vector<Input> Recipe::inputsOf(const std::string& role) const {
    return inputs.contains(role) ? inputs.at(role) : std::vector<Input>();
}

Edit Recipe::editOf(const SoundPlace& place) const {
    if (!inputs.contains(place.role) || place.input >= inputs.at(place.role).size()) {
        return {};
    }
    const auto& edits = inputs.at(place.role)[place.input].edits;
    return edits.contains(place.member) ? edits.at(place.member) : Edit();
}

Edit Recipe::inheritedEditOf(const SoundPlace& place) const {
    Edit edit = editOf(place);
    for (SoundPlace folder = place; !folder.member.empty();) {
        folder.member.pop_back();
        const auto slash = folder.member.rfind('/');
        folder.member.resize(slash == std::string::npos ? 0 : slash + 1);
        Edit above = editOf(folder);
        edit.excluded = edit.excluded || above.excluded;
        edit.weight *= above.weight;
        edit.semitones = edit.semitones ? edit.semitones : above.semitones;
        edit.excludedFrom.merge(above.excludedFrom);
    }
    return edit;
}

void Recipe::setEdit(const SoundPlace& place, Edit edit) {
    auto& edits = inputs.at(place.role).at(place.input).edits;
    if (edit == Edit()) {
        edits.erase(place.member);
    } else {
        edits[place.member] = std::move(edit);
    }
}

void Recipe::setMuted(const PartId& part, bool muted) {
    if (part.sound.input >= inputsOf(part.sound.role).size()) {
        // A locked section may still play a sound that is no longer an input, and so has no edit.
        return;
    }
    Edit edit = editOf(part.sound);
    if (muted) {
        edit.mutedParts.insert(part.name);
    } else {
        edit.mutedParts.erase(part.name);
    }
    setEdit(part.sound, std::move(edit));
}

Recipe Recipe::withoutMutes() const {
    Recipe bare = *this;
    for (auto& [role, ofRole] : bare.inputs) {
        for (Input& input : ofRole) {
            for (auto& [member, edit] : input.edits) {
                edit.mutedParts.clear();
            }
            dropEmptyEdits(input);
        }
    }
    return bare;
}

} // namespace tessera
