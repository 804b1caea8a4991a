#pragma once

class QMenu;

namespace tessera::ui {

/// The manual, the list of keys, read from the window's own menus, and the note about the program.
void addHelpCommands(QMenu& menu);

} // namespace tessera::ui
