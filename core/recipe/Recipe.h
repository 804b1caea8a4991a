#pragma once

#include "core/recipe/Settings.h"

#include <filesystem>
#include <optional>
#include <vector>

namespace tessera {

/// What the user has done to one sound. Times are in seconds of the whole file.
struct Edit {
    bool muted = false;
    std::optional<Interval> trim;
    std::vector<Interval> banned;
    std::vector<Interval> favoured;

    bool operator==(const Edit&) const = default;
};

/// A file, a folder, or one of the catalogue's built-in sounds.
struct Input {
    std::filesystem::path path;
    std::string builtIn;
    /// By a file's path within the folder. An input that is one sound has the empty path.
    std::map<std::string, Edit> edits;

    /// The file's or folder's own name, or the built-in sound's.
    [[nodiscard]] std::string name() const {
        if (!builtIn.empty()) {
            return builtIn;
        }
        return (path.has_filename() ? path : path.parent_path()).filename().string();
    }

    bool operator==(const Input&) const = default;
};

/// One sound of a recipe.
struct SoundPlace {
    std::string role;
    /// Which of the role's inputs. The files of a folder share one.
    Index input = 0;
    /// The key of its edit.
    std::string member;

    auto operator<=>(const SoundPlace&) const = default; // NOLINT(modernize-use-nullptr): it misreads the implied 0
};

/// All that a run is computed from.
struct Recipe {
    std::string method;
    /// Where the settings started from. They are all spelled out, so it changes no result.
    std::string preset;
    /// By the key of their role, such as "target" or "source".
    std::map<std::string, std::vector<Input>> inputs;
    Settings settings;

    [[nodiscard]] std::vector<Input> inputsOf(const std::string& role) const {
        return inputs.contains(role) ? inputs.at(role) : std::vector<Input>();
    }

    [[nodiscard]] Edit editOf(const SoundPlace& place) const {
        const auto& edits = inputs.at(place.role).at(place.input).edits;
        return edits.contains(place.member) ? edits.at(place.member) : Edit();
    }

    void setEdit(const SoundPlace& place, Edit edit) {
        auto& edits = inputs.at(place.role).at(place.input).edits;
        edits[place.member] = std::move(edit);
        std::erase_if(edits, [](const auto& entry) { return entry.second == Edit(); });
    }

    bool operator==(const Recipe&) const = default;
};

} // namespace tessera
