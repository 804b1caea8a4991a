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
    dialog->resize(860, 660);
    auto* page = named(new QTextBrowser, title + " page");
    (new QVBoxLayout(dialog))->addWidget(page);
    dialog->show();
    return page;
}

/// Qt sets Markdown with no air between its paragraphs, and with double rules in its tables.
void typeset(QTextDocument& document, const QPalette& palette) {
    const double em = document.defaultFont().pixelSize();
    QTextCursor edit(&document);
    edit.beginEditBlock();
    document.setDocumentMargin(1.5 * em);
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        QTextCursor cursor(block);
        QTextBlockFormat format = block.blockFormat();
        if (cursor.currentTable() == nullptr && !format.nonBreakableLines()) {
            format.setTopMargin(format.headingLevel() > 1 ? 1.4 * em : 0.3 * em);
            format.setBottomMargin(block.textList() == nullptr ? 0.6 * em : 0.3 * em);
            format.setLineHeight(115, QTextBlockFormat::ProportionalHeight);
            cursor.setBlockFormat(format);
        }
    }
    for (QTextFrame* frame : document.rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setBorderCollapse(true);
            format.setBorderBrush(palette.mid());
            format.setCellPadding(0.4 * em);
            format.setBottomMargin(0.6 * em);
            table->setFormat(format);
        }
    }
    edit.endEditBlock();
}

/// The pages of docs/, with a list of them above.
void openManual(QWidget& window) {
    QTextBrowser* page = openPage(window, "Manual");
    auto* contents = named(new QComboBox, "Contents");
    qobject_cast<QVBoxLayout*>(page->parentWidget()->layout())->insertWidget(0, contents);
    for (const QFileInfo& entry : QDir(":/docs").entryInfoList({"*.md"})) {
        QFile file(entry.filePath());
        file.open(QIODevice::ReadOnly);
        contents->addItem(QString::fromUtf8(file.readLine()).mid(2).trimmed(), QUrl("qrc" + entry.filePath()));
    }
    QObject::connect(contents, &QComboBox::activated, page,
                     [contents, page] { page->setSource(contents->currentData().toUrl()); });
    QObject::connect(page, &QTextBrowser::sourceChanged, contents, [contents, page](const QUrl& source) {
        contents->setCurrentIndex(contents->findData(source.adjusted(QUrl::RemoveFragment)));
        typeset(*page->document(), page->palette());
    });
    page->setSource(QUrl("qrc:/docs/mosaics.md"));
}

} // namespace

void addHelpCommands(QMenu& menu) {
    QWidget* window = menu.parentWidget()->window();
    addCommand(menu, {"Manual", QKeySequence::HelpContents}, [window] { openManual(*window); });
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
