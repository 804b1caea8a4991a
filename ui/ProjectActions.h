#pragma once

#include "ui/InputActions.h"
#include "ui/controls/MessageBar.h"
#include "ui/work/Recovery.h"

class QMenu;

namespace tessera::ui {

/// Opening, saving and recovering projects, without ever losing unsaved work.
class ProjectActions {
public:
    using Opener = std::function<void(const std::filesystem::path&)>;

    ProjectActions(Engine& engine, InputActions& inputs, FileDialogs& dialogs, Preferences& preferences,
                   MessageBar& messages, Opener openLesson);

    void addTo(QMenu& menu);

    /// Shows a project. One that was never saved runs from its start.
    void start(Project project, const std::filesystem::path& path);
    /// Knows projects and lessons by their suffix, and takes anything else for a sound.
    void openPaths(const InputActions::Paths& paths);
    /// Opens what a crash left behind, or with `ask` offers to.
    void recover(bool ask);
    /// Asks about unsaved work. False when the user would rather stay.
    bool mayLeave();

private:
    void listRecent(QMenu& menu);
    bool save(bool askForName);
    /// Copies the sounds in use beside the project, makes it use the copies, and saves it.
    void collectSounds();

    Engine& engine_;
    InputActions& inputs_;
    FileDialogs& dialogs_;
    Preferences& preferences_;
    MessageBar& messages_;
    Opener openLesson_;
    Recovery recovery_;
    /// A failure is told once, and not again at each change.
    bool recoveryFails_ = false;
};

/// Whether its suffix is that of a project or a lesson.
bool isDocument(const std::filesystem::path& path);

/// What to call the open project: its file's name, its example's, or its first sound's.
QString nameOf(const Document& document, const Catalogue& catalogue);

} // namespace tessera::ui
