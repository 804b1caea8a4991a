#pragma once

class QMenu;

namespace tessera::ui {

class Document;
class LessonEditor;

/// One Undo and one Redo for the changes of the project and of the open lesson, in the order in which they were made.
void addUndoCommands(QMenu& menu, Document& document, LessonEditor& lesson);

} // namespace tessera::ui
