#pragma once

#include "core/recipe/FactorEdit.h"
#include "core/recipe/Piece.h"

#include <filesystem>
#include <optional>
#include <set>
#include <vector>

namespace tessera {

/// One stroke of the brush or of the eraser on a source's activations. Times are in seconds of the whole files.
struct PaintStroke {
    /// The eraser clears the box of the two stretches. The brush plays the one during the other.
    bool erases = false;
    Interval targetSeconds;
    Interval sourceSeconds;
    int semitones = 0;
    /// It is made once this many iterations are done, or after the last if there are fewer.
    Index afterIterations = 0;

    bool operator==(const PaintStroke&) const = default;
};

/// What the user has done to one sound. Times are in seconds of the whole file.
struct Edit {
    /// An excluded sound is left out of the computation, as if it were not there.
    bool excluded = false;
    std::optional<Interval> trim;
    std::vector<Interval> banned;
    std::vector<Interval> favoured;
    /// The names of the parts that belong to this sound and are left out of the mix. See PartId.
    std::set<std::string> mutedParts;
    /// In the order in which they were made.
    std::vector<PaintStroke> painted;
    /// How readily it is chosen, beside a sound that fits as well and has the weight 1.
    double weight = 1;
    /// The transpositions that it may play at. Without them it takes those that the settings allow.
    std::optional<Interval> semitones;
    /// The sections that leave it out, by their ids.
    std::set<Index> excludedFrom;
    /// On the input that is factorised, in the order in which they were made.
    std::vector<FactorEdit> factorEdits;

    bool operator==(const Edit&) const = default;
};

/// A file, a folder, one of the catalogue's built-in inputs, or a typed table.
struct Input {
    std::filesystem::path path;
    /// The name of an input that is no file. Empty for a file or a folder.
    std::string builtIn;
    /// By a file's path within the folder. The input as a whole has the empty path, and that of a folder within it ends
    /// in a slash.
    std::map<std::string, Edit> edits;
    /// The text of a table that was typed into the window.
    std::string typed;

    static Input ofTypedTable(std::string text) { return {.builtIn = "typed table", .typed = std::move(text)}; }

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

    auto operator<=>(const SoundPlace&) const = default;
};

/// Names a part of a result by the sound that it belongs to, so that it stays the same part when other sounds come and
/// go.
struct PartId {
    SoundPlace sound;
    /// Tells the parts of one sound apart: "tile 2". Empty when the part is the whole sound.
    std::string name;

    bool operator==(const PartId&) const = default;
};

/// All that a run and its sound are computed from.
struct Recipe {
    std::string method;
    /// Where the settings started from. They are all spelled out, so it changes no result.
    std::string preset;
    /// By the key of their role, such as "target" or "source".
    std::map<std::string, std::vector<Input>> inputs;
    Settings settings;
    Piece piece;

    [[nodiscard]] std::vector<Input> inputsOf(const std::string& role) const;
    /// A sound that the recipe does not have is unedited.
    [[nodiscard]] Edit editOf(const SoundPlace& place) const;
    /// A sound's own edit with what it inherits from the folders that it lies in: their exclusions and weights, and the
    /// transpositions of the nearest that has any.
    [[nodiscard]] Edit inheritedEditOf(const SoundPlace& place) const;
    void setEdit(const SoundPlace& place, Edit edit);

    [[nodiscard]] bool mutes(const PartId& part) const { return editOf(part.sound).mutedParts.contains(part.name); }
    void setMuted(const PartId& part, bool muted);
    /// Mutes change the mix and not the run, so recipes that are equal without them can share a run.
    [[nodiscard]] Recipe withoutMutes() const;

    bool operator==(const Recipe&) const = default;
};

} // namespace tessera
