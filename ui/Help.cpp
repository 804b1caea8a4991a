#include "ui/Help.h"

#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

QString keysPage(const QWidget& window) {
    QString rows;
    const auto add = [&rows](const QString& key, const QString& what) {
        rows += "<tr><td><b>" + key.toHtmlEscaped() + "</b></td><td>" + what.toHtmlEscaped() + "</td></tr>";
    };
    add("Wheel", "Zoom time. With Ctrl, or over its labels, zoom frequency.");
    add("Drag", "Pan");
    add("Double-click", "Show all");
    add("Click", "Move the playhead, and inspect an activation");
    add("Shift+drag", "Select a loop");
    for (const QAction* action : window.findChildren<QAction*>()) {
        if (!action->shortcut().isEmpty() && action->isVisible()) {
            add(action->shortcut().toString(QKeySequence::NativeText), action->iconText());
        }
    }
    return "<table cellpadding=3>" + rows + "</table>";
}

QTextBrowser* openPage(QWidget& window, const QString& title) {
    auto* dialog = new QDialog(&window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->resize(760, 620);
    auto* page = named(new QTextBrowser, title + " page");
    (new QVBoxLayout(dialog))->addWidget(page);
    dialog->show();
    return page;
}

} // namespace

void addHelpCommands(QMenu& menu) {
    QWidget* window = menu.parentWidget()->window();
    addCommand(menu, {"Keys and Mouse", Qt::Key_Question},
               [window] { openPage(*window, "Keys and Mouse")->setHtml(keysPage(*window)); });
    addCommand(menu, {"About Tessera"}, [window] {
        QMessageBox::about(window, "About Tessera",
                           "Tessera " TESSERA_VERSION " makes audio mosaics and shows how they are made.\n\n"
                           "It is free software under the GNU General Public License, version 3 or later, and comes "
                           "with no warranty.");
    });
}

} // namespace tessera::ui
