#pragma once

#include "ui/FileDialogs.h"
#include "ui/lessons/LessonWalk.h"

namespace tessera::ui {

class MessageBar;

/// For file dialogs.
constexpr const char* lessonFilter = "Tessera lessons (*.lesson)";

/// Makes a lesson page by page, from the states of the window. Every change is saved at once.
class LessonEditor {
public:
    LessonEditor(Engine& engine, LessonWalk& walk, FileDialogs& dialogs, MessageBar& messages)
        : engine_(engine), walk_(walk), dialogs_(dialogs), messages_(messages) {}

    /// The file of the walk's lesson. It is empty for one that has none, and the first change then asks for it.
    [[nodiscard]] const std::filesystem::path& file() const { return file_; }
    void setFile(const std::filesystem::path& path);

    void begin();
    /// The others need a lesson to be open.
    void addPage();
    void rewritePage();
    void removePage();
    void movePage(Index from, Index to);
    void chooseNext();
    /// Writes a copy that holds its sounds.
    void pack();

private:
    /// Has the user word a page, around the state on show. Returns false when they cancel.
    bool compose(Lesson::Page& page, Lesson::Pictures& pictures);
    /// Returns false when the user cancels, and the walk's lesson is then as it was.
    bool keep(Lesson lesson, Index page, bool askForName = false);

    Engine& engine_;
    LessonWalk& walk_;
    FileDialogs& dialogs_;
    MessageBar& messages_;
    std::filesystem::path file_;
    QByteArray stamp_;
};

} // namespace tessera::ui
