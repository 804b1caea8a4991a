#pragma once

#include "core/run/Comparison.h"
#include "core/storage/library/Loader.h"
#include "core/view/Pointer.h"
#include "core/view/Presentation.h"

#include <set>

namespace tessera {

/// The visible stretch of each zoomed axis, by its link.
using Zoom = std::map<std::string, Interval>;

/// How the result is looked at and listened to.
struct ViewState {
    /// The method's view options, where they have been changed.
    Settings options;
    Zoom zoom;
    bool logarithmicFrequency = true;
    /// In seconds of the result.
    std::optional<Interval> loop;
    std::optional<Pick> pick;
    /// Unless it is empty, it is on show in place of the recipe's own run.
    Comparison compared;
    /// Whether the window shows the Arrange workspace, and not Explore.
    bool arranging = false;
    Presentation presentation;
    /// The id of a panel that has all the room for now, or nothing.
    std::string enlarged;
    std::vector<Pointer> pointers;

    bool operator==(const ViewState&) const = default;
};

struct Project {
    Recipe recipe;
    Bookmark position;
    std::vector<Take> takes;
    ViewState view;
    Fingerprints fingerprints;
    /// Format 1 gave muted parts by their number, which only a run can turn into identities. They wait here, and are
    /// saved from here, until adoptNumberedMutes has one.
    std::set<Index> numberedMutes;
    /// The recipe that each of the other methods was left with, by the method's key.
    std::map<std::string, Recipe> remembered;
    /// For an input that was at neither of its saved paths, the absolute one by the relative one. Saving keeps both.
    std::map<std::filesystem::path, std::filesystem::path> lastSeenAt;

    bool operator==(const Project&) const = default;
};

/// Its own recipe, and those of its takes, its comparison and its other methods. `AnyProject` may be const.
template <typename AnyProject>
auto recipesOf(AnyProject& project) {
    std::vector recipes{&project.recipe};
    for (auto* takes : {&project.takes, &project.view.compared.takes}) {
        for (auto& take : *takes) {
            recipes.push_back(&take.recipe);
        }
    }
    for (auto& [method, recipe] : project.remembered) {
        recipes.push_back(&recipe);
    }
    return recipes;
}

/// The panels that `state` chooses, in their places and with its pointers.
View presented(View view, const ViewState& state);

/// Moves the numbered mutes of a format 1 project into its recipe. `run` was made from that recipe.
void adoptNumberedMutes(Project& project, const Run& run);

/// The format of docs/projects.md. Relative paths start from `folder`. A project in memory has absolute ones.
std::string projectToJson(const Project& project, const std::filesystem::path& folder);
/// Throws an Error that says what is wrong with the text.
Project projectFromJson(std::string_view text, const std::filesystem::path& folder, const Catalogue& catalogue);

/// The project that the sound at `path` came from, as text for its metadata, without the inputs that are unticked. It
/// is empty when it would be too long.
std::string recipeComment(const Recipe& recipe, const Bookmark& position, const std::filesystem::path& path);

/// The folder beside a project that holds its collected sounds. The project names them by relative paths alone.
std::filesystem::path soundsFolderOf(const std::filesystem::path& project);

/// Returns the remarks of keepOtherFormat.
std::vector<std::string> saveProject(const std::filesystem::path& path, const Project& project);
/// Throws a FileError.
Project openProject(const std::filesystem::path& path, const Catalogue& catalogue);

} // namespace tessera
