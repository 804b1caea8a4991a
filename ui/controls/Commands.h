#pragma once

#include <QKeySequence>
#include <functional>

class QAction;
class QMenu;
class QWidget;

namespace tessera::ui {

struct Command {
    QString text;
    QKeySequence key;
    QString iconName;
};

/// Adds an entry to `menu`. Its object name is its text without the dots.
QAction* addCommand(QMenu& menu, const Command& command, std::function<void()> perform);

/// Adds an entry that is on or off.
QAction* addSwitch(QMenu& menu, const Command& command, bool on, std::function<void(bool)> set);

/// Calls `remove` when Delete is pressed while `list` has the focus.
void onDeleteKey(QWidget& list, std::function<void()> remove);

} // namespace tessera::ui
