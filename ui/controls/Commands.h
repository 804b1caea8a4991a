#pragma once

#include <QKeySequence>
#include <functional>

class QAction;
class QMenu;

namespace tessera::ui {

struct Command {
    QString text;
    QKeySequence key;
    QString iconName;
};

/// Adds an entry to `menu`. Its object name is its text without the dots.
QAction* addCommand(QMenu& menu, const Command& command, std::function<void()> perform);

/// The same for an entry that is on or off.
QAction* addSwitch(QMenu& menu, const Command& command, bool on, std::function<void(bool)> set);

} // namespace tessera::ui
