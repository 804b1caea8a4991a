#pragma once

#include "core/storage/project/Relocation.h"

#include <QElapsedTimer>
#include <QObject>

namespace tessera::ui {

/// What Undo would take back, or Redo bring back. It has no name when there is nothing.
struct UndoStep {
    /// Completes "Undo …".
    QString what;
    /// When the change was first made.
    std::chrono::steady_clock::time_point when;

    static UndoStep now(QString what) { return {std::move(what), std::chrono::steady_clock::now()}; }
};

/// The open project: the window's one state. Controls change it, and everything else follows it.
/// The recipe and the takes can be undone and count as unsaved work. The position, the view and the recipes that are
/// remembered for other methods are saved too, but do neither.
class Document : public QObject {
    Q_OBJECT

public:
    explicit Document(Project project);

    [[nodiscard]] const Project& project() const { return project_; }
    [[nodiscard]] const Recipe& recipe() const { return project_.recipe; }
    [[nodiscard]] const ViewState& view() const { return project_.view; }
    /// The path is empty until the project has been saved.
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] bool isModified() const { return !saved_ || *saved_ != work(); }

    /// What the file held when it was last read or written here. See stampOf.
    [[nodiscard]] const QByteArray& stamp() const { return stamp_; }

    void reset(Project project, std::filesystem::path path, bool modified = false);
    /// Opens unsaved work that was begun when the file had `stamp`.
    void resume(Project project, std::filesystem::path path, QByteArray stamp);
    void markSaved(std::filesystem::path path);

    /// `what` completes "Undo …". Quick edits of the same thing, as from a dragged slider, undo together.
    void edit(Recipe recipe, const QString& what);
    /// An edit that is undone by itself, however soon it follows another.
    void editOnce(Recipe recipe, const QString& what);
    void editTakes(std::vector<Take> takes, const QString& what);
    /// Puts `replacement` wherever the project names `missing`, and follows it with the files that lay beside it.
    void relocate(const std::filesystem::path& missing, const std::filesystem::path& replacement);
    /// Takes the recipes of a project whose files have moved, as one edit.
    void editAllRecipes(Project moved, const QString& what);
    /// Takes back the edits since `recipe`, for good. False when they did not start from it.
    bool withdrawTo(const Recipe& recipe);

    [[nodiscard]] UndoStep nextUndo() const { return past_.empty() ? UndoStep() : past_.back().step; }
    [[nodiscard]] UndoStep nextRedo() const { return future_.empty() ? UndoStep() : future_.back().step; }
    [[nodiscard]] QString undoName() const { return nextUndo().what; }
    [[nodiscard]] QString redoName() const { return nextRedo().what; }
    void undo();
    void redo();

    void setPosition(const Bookmark& position);
    /// An empty comparison brings back the recipe's own run.
    void compare(Comparison comparison);
    void changeView(const std::function<void(ViewState&)>& change);
    /// Gives the mutes of a format 1 project their identities, once its run is known. It adds no undo step, and leaves
    /// the document unmodified.
    void adoptNumberedMutes(const Run& run);
    /// Completes the last edit with the grains that have been solved for it. It adds no undo step.
    void adoptSettled(Recipe recipe);
    /// Returns a sentence for each input whose content is not what it was.
    std::vector<std::string> noteFingerprints(const Fingerprints& now);

signals:
    /// Another project has been opened. `changed` follows.
    void replaced();
    void changed();
    /// The user has located a missing file. `changed` follows.
    void relocated(const tessera::Relocation& relocation);

private:
    struct Work {
        Recipe recipe;
        std::vector<Take> takes;
        std::set<Index> numberedMutes;

        bool operator==(const Work&) const = default;
    };
    struct Change {
        Work work;
        UndoStep step;
    };

    [[nodiscard]] Work work() const { return {project_.recipe, project_.takes, project_.numberedMutes}; }
    void commit(Work next, const QString& what);
    void apply(Work next);
    void travel(std::vector<Change>& from, std::vector<Change>& to);

    Project project_;
    std::filesystem::path path_;
    QByteArray stamp_;
    std::optional<Work> saved_;
    std::vector<Change> past_;
    std::vector<Change> future_;
    QElapsedTimer sinceEdit_;
};

} // namespace tessera::ui
