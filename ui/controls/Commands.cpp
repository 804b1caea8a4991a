#include "ui/controls/Commands.h"

#include "ui/Strings.h"
#include "ui/Theme.h"

#include <QMenu>

namespace tessera::ui {

QAction* addCommand(QMenu& menu, const Command& command, std::function<void()> perform) {
    QAction* action = menu.addAction(asButtonText(command.text));
    action->setObjectName(QString(command.text).remove(u'…'));
    action->setShortcut(command.key);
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

QAction* addSwitch(QMenu& menu, const Command& command, bool on, std::function<void(bool)> set) {
    QAction* action = addCommand(menu, command, [] {});
    action->setCheckable(true);
    action->setChecked(on);
    QObject::connect(action, &QAction::triggered, &menu, std::move(set));
    return action;
}

} // namespace tessera::ui
