#pragma once

#include "ui/FileDialogs.h"
#include "ui/lessons/LessonWalk.h"
#include "ui/work/Document.h"

namespace tessera::ui {

class MessageBar;

/// For file dialogs.
constexpr const char* lessonFilter = "Tessera lessons (*.lesson)";

/// Makes a lesson page by page, from the states of the window. Every change is saved at once, and so is its undoing.
class LessonEditor : public QObject {
    Q_OBJECT

public:
    LessonEditor(Engine& engine, LessonWalk& walk, FileDialogs& dialogs, MessageBar& messages)
        : engine_(engine), walk_(walk), dialogs_(dialogs), messages_(messages) {}

    /// The file of the walk's lesson. It is empty for one that has none, and the first change then asks for it.
    [[nodiscard]] const std::filesystem::path& file() const { return file_; }
    /// For another lesson, which has no changes to undo.
    void start(const std::filesystem::path& path);

    void begin();
    /// The others need a lesson to be open.
    void addPage();
    void rewritePage();
    void removePage();
    void movePage(Index from, Index to);
    void chooseNext();
    /// Writes a copy that holds its sounds.
    void pack();

    [[nodiscard]] UndoStep nextUndo() const { return past_.empty() ? UndoStep() : past_.back().step; }
    [[nodiscard]] UndoStep nextRedo() const { return future_.empty() ? UndoStep() : future_.back().step; }
    void undo() { travel(past_, future_); }
    void redo() { travel(future_, past_); }

signals:
    void historyChanged();

private:
    struct Version {
        Lesson lesson;
        Index page = 0;
        UndoStep step;
    };

    void setFile(const std::filesystem::path& path);
    /// Keeps the lesson as a step for Undo, which `what` completes.
    bool change(Lesson lesson, Index page, const QString& what);
    void travel(std::vector<Version>& from, std::vector<Version>& to);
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
    std::vector<Version> past_;
    std::vector<Version> future_;
};

} // namespace tessera::ui
