#pragma once

#include "ui/lessons/LessonDock.h"
#include "ui/lessons/LessonEditor.h"

class QMenu;

namespace tessera::ui {

/// The lessons that come with the program, in their order.
std::vector<Lesson> builtInLessons(const Catalogue& catalogue);

/// The Lessons menu, and the way from one lesson to the next.
class LessonActions {
public:
    LessonActions(Engine& engine, LessonDock& dock, FileDialogs& dialogs, Preferences& preferences,
                  MessageBar& messages);

    void addTo(QMenu& menu);
    [[nodiscard]] LessonEditor& editor() { return editor_; }
    void open(const std::filesystem::path& path) { start({.file = path}); }
    /// By its place in the menu, from 0.
    void openBuiltIn(Index number) { start({.builtIn = number}); }

private:
    /// A lesson's file, or where that is empty the number of a built-in one.
    struct Origin {
        std::filesystem::path file;
        Index builtIn = 0;
    };

    void addEditsTo(QMenu& menu);
    [[nodiscard]] Origin origin() const { return {editor_.file(), builtIn_}; }
    [[nodiscard]] std::optional<Origin> sequel() const;
    void nameSequel();
    /// Returns false when it cannot be read, or the user would rather stay.
    bool enter(const Origin& origin, LessonWalk::End end);
    void start(const Origin& origin);
    void passEnd(int direction);

    Engine& engine_;
    LessonDock& dock_;
    FileDialogs& dialogs_;
    Preferences& preferences_;
    MessageBar& messages_;
    LessonEditor editor_;
    std::vector<Lesson> builtInLessons_;
    Index builtIn_ = 0;
    /// The lessons that have led on to this one, so that Page Up goes back through them.
    std::vector<Origin> earlier_;
};

} // namespace tessera::ui
