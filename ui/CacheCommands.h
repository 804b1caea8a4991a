#pragma once

class QMenu;

namespace tessera::ui {

class MessageBar;

/// The commands that limit and clear the cache of analysed sounds.
void addCacheCommands(QMenu& menu, MessageBar& messages);

} // namespace tessera::ui
