#include "ui/UndoCommands.h"

#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/lessons/LessonEditor.h"
#include "ui/work/Document.h"

#include <QMenu>

namespace tessera::ui {

void addUndoCommands(QMenu& menu, Document& document, LessonEditor& lesson) {
    const auto undoesLesson = [&] {
        return !lesson.nextUndo().what.isEmpty() && lesson.nextUndo().when > document.nextUndo().when;
    };
    const auto redoesLesson = [&] {
        return !lesson.nextRedo().what.isEmpty() &&
               (document.nextRedo().what.isEmpty() || lesson.nextRedo().when < document.nextRedo().when);
    };
    QAction* undo = addCommand(menu, {"Undo", QKeySequence::Undo},
                               [&, undoesLesson] { undoesLesson() ? lesson.undo() : document.undo(); });
    QAction* redo = addCommand(menu, {"Redo", Qt::CTRL | Qt::SHIFT | Qt::Key_Z},
                               [&, redoesLesson] { redoesLesson() ? lesson.redo() : document.redo(); });
    menu.addSeparator();
    const auto refresh = [=, &document, &lesson] {
        for (const auto& [action, name] :
             {std::pair(undo, (undoesLesson() ? lesson.nextUndo() : document.nextUndo()).what),
              std::pair(redo, (redoesLesson() ? lesson.nextRedo() : document.nextRedo()).what)}) {
            action->setText(asButtonText(action->objectName() + " " + name));
            action->setEnabled(!name.isEmpty());
        }
    };
    QObject::connect(&document, &Document::changed, &menu, refresh);
    QObject::connect(&lesson, &LessonEditor::historyChanged, &menu, refresh);
}

} // namespace tessera::ui
