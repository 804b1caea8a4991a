#include "ui/controls/Commands.h"

#include "ui/Strings.h"
#include "ui/Theme.h"

#include <QMenu>
#include <QShortcut>

namespace tessera::ui {
namespace {

/// Only the keys that move by small steps repeat while they are held. Any other command is meant once.
bool repeatsWhenHeld(const QKeySequence& key) {
    const QList<QKeySequence> stepping{Qt::Key_Left,
                                       Qt::Key_Right,
                                       Qt::SHIFT | Qt::Key_Left,
                                       Qt::SHIFT | Qt::Key_Right,
                                       Qt::Key_Comma,
                                       Qt::Key_Period,
                                       QKeySequence::ZoomIn,
                                       QKeySequence::ZoomOut,
                                       QKeySequence::Undo,
                                       Qt::CTRL | Qt::SHIFT | Qt::Key_Z};
    return stepping.contains(key);
}

} // namespace

QAction* addCommand(QMenu& menu, const Command& command, std::function<void()> perform) {
    QAction* action = menu.addAction(asButtonText(command.text));
    action->setObjectName(QString(command.text).remove(u'…'));
    action->setShortcut(command.key);
    action->setAutoRepeat(repeatsWhenHeld(command.key));
    if (!command.key.isEmpty()) {
        action->setToolTip(action->objectName() + " (" + command.key.toString(QKeySequence::NativeText) + ")");
    }
    if (!command.iconName.isEmpty()) {
        action->setIcon(icon(command.iconName));
        action->setIconVisibleInMenu(false);
    }
    QObject::connect(action, &QAction::triggered, &menu, std::move(perform));
    return action;
}

void onDeleteKey(QWidget& list, std::function<void()> remove) {
    auto* shortcut = new QShortcut(Qt::Key_Delete, &list);
    shortcut->setContext(Qt::WidgetShortcut);
    shortcut->setAutoRepeat(false);
    QObject::connect(shortcut, &QShortcut::activated, &list, std::move(remove));
}

QAction* addSwitch(QMenu& menu, const Command& command, bool on, std::function<void(bool)> set) {
    QAction* action = addCommand(menu, command, [] {});
    action->setCheckable(true);
    action->setChecked(on);
    QObject::connect(action, &QAction::triggered, &menu, std::move(set));
    return action;
}

} // namespace tessera::ui
