#pragma once

#include "ui/FileDialogs.h"
#include "ui/PresetAdviser.h"

class QMimeData;

namespace tessera::ui {

/// The ways in which sounds get into the recipe: by dialog, by drop and from the recent list.
class InputActions {
public:
    using Paths = std::vector<std::filesystem::path>;

    InputActions(Engine& engine, FileDialogs& dialogs, Preferences& preferences)
        : engine_(engine), dialogs_(dialogs), preferences_(preferences), adviser_(engine) {}

    [[nodiscard]] PresetAdviser& adviser() { return adviser_; }

    /// The local files that a drag carries.
    static Paths pathsIn(const QMimeData& data);

    /// Files for a role that takes many join the user's earlier ones. Otherwise they replace what is there.
    void give(const InputRole& role, const Paths& paths);
    /// Without a role: a file goes to the first, and a folder to the second. Of several, the first file goes to the
    /// first role and the others to the second.
    void distribute(Paths paths);

    /// Changes to the method as it was last left, and brings along whichever of the user's own sounds it has a role
    /// for. A method that is new to the project opens its example when there are none. `paths` go to `role`, if one is
    /// given.
    void switchTo(const Method& method, const InputRole* role = nullptr, const Paths& paths = {});

    /// Exchanges the first role's sound with `file`, or where that is the one, with the second role's first.
    void swap(const LoadedFile& file);

    void askForFiles(const InputRole& role);
    void askForFolder(const InputRole& role);
    /// Opens the table for typing a matrix. It starts with the role's own cells.
    void askForTable(const InputRole& role);
    /// The same with the clipboard's text, for the first method that takes a matrix. Cancelling changes nothing.
    void pasteMatrix();
    /// Asks where a missing file or folder is now. Returns false when the user cancels.
    bool locate(const std::filesystem::path& missing);

private:
    /// Empty when the user cancels.
    std::optional<Input> askToType(const InputRole& role, const Settings& settings, const QString& pasted);
    /// What `switchTo` changes to.
    [[nodiscard]] Recipe recipeFor(const Method& method, bool getsOwnInput) const;
    void add(Recipe& recipe, const InputRole& role, const Paths& paths);

    Engine& engine_;
    FileDialogs& dialogs_;
    Preferences& preferences_;
    PresetAdviser adviser_;
};

} // namespace tessera::ui
