#pragma once

#include "ui/FileDialogs.h"
#include "ui/lessons/LessonDock.h"

class QMenu;

namespace tessera::ui {

class MessageBar;

/// The lessons that come with the program, in their order.
std::vector<Lesson> builtInLessons(const Catalogue& catalogue);

/// The Lessons menu: opening a lesson, and making one page by page. Every change is saved at once.
class LessonActions {
public:
    LessonActions(Engine& engine, LessonDock& dock, FileDialogs& dialogs, MessageBar& messages)
        : engine_(engine), dock_(dock), dialogs_(dialogs), messages_(messages) {}

    void addTo(QMenu& menu);
    void open(const std::filesystem::path& path);

private:
    /// The page's words, from the user, around the state on show. Empty when cancelled.
    std::optional<Lesson::Page> compose(Lesson::Page page);
    /// Asks for a file when the lesson has none, or when it `isNew`.
    void keep(Lesson lesson, Index page, bool isNew = false);
    void addPage();
    void replacePage();
    void removePage();

    Engine& engine_;
    LessonDock& dock_;
    FileDialogs& dialogs_;
    MessageBar& messages_;
    /// The file of the lesson `saved_`. The dock may have moved on to another.
    std::filesystem::path path_;
    Lesson saved_;
    QByteArray stamp_;
};

} // namespace tessera::ui
