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

/// Returns the layout of the new window, which holds `page`.
QVBoxLayout* openInWindow(QTextBrowser* page, const QString& title, QWidget& parent) {
    auto* dialog = new QDialog(&parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->resize(QSize(980, 760).boundedTo(parent.screen()->availableSize() * 0.9));
    auto* column = new QVBoxLayout(dialog);
    column->addWidget(named(page, title + " page"));
    dialog->show();
    return column;
}

void openKeys(QWidget& window) {
    auto* page = new QTextBrowser;
    page->setHtml(keysPage(window));
    openInWindow(page, "Keys and Mouse", window);
}

bool isPicture(const QTextBlock& block) {
    return block.text() == QChar::ObjectReplacementCharacter;
}

/// Qt sets Markdown with no air between its paragraphs, and with double rules in its tables.
void typeset(QTextDocument& document, const QPalette& palette) {
    const double em = document.defaultFont().pixelSize();
    document.setDocumentMargin(1.5 * em);
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        QTextCursor cursor(block);
        QTextBlockFormat format = block.blockFormat();
        if (format.nonBreakableLines()) {
            // Each line of an example is a block of its own.
            format.setLeftMargin(1.5 * em);
            format.setBottomMargin(block.next().blockFormat().nonBreakableLines() ? 0 : 0.6 * em);
            cursor.setBlockFormat(format);
        } else if (cursor.currentTable() == nullptr) {
            format.setTopMargin(format.headingLevel() > 1 ? 1.4 * em : 0.3 * em);
            format.setBottomMargin(block.textList() == nullptr ? 0.6 * em : 0.3 * em);
            format.setLineHeight(isPicture(block) ? 100 : 115, QTextBlockFormat::ProportionalHeight);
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
}

/// Qt gives headings no anchors. These are named as on the web, so that a link to "a.md#the-cache" serves in both.
void anchorHeadings(QTextDocument& document) {
    static const QRegularExpression punctuation(R"([^\w -])", QRegularExpression::UseUnicodePropertiesOption);
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        if (block.blockFormat().headingLevel() > 0) {
            QTextCharFormat anchor;
            anchor.setAnchor(true);
            anchor.setAnchorNames({block.text().toLower().remove(punctuation).replace(' ', '-')});
            QTextCursor cursor(block);
            cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
            cursor.mergeCharFormat(anchor);
        }
    }
}

/// Shows a page of docs/, with its pictures no wider than the text.
class ManualPage : public QTextBrowser {
public:
    ManualPage() {
        // A bar that came and went would change the pictures' width, and with it the need for a bar.
        setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
        connect(this, &QTextBrowser::sourceChanged, this, [this](const QUrl& address) {
            // As one edit, the page is laid out only once.
            QTextCursor edit(document());
            edit.beginEditBlock();
            typeset(*document(), palette());
            anchorHeadings(*document());
            fitPictures();
            edit.endEditBlock();
            scrollToAnchor(address.fragment());
        });
    }

protected:
    void resizeEvent(QResizeEvent* event) override {
        QTextBrowser::resizeEvent(event);
        if (event->size().width() != event->oldSize().width()) {
            fitPictures();
        }
    }

private:
    void fitPictures() {
        const int roomPixels = std::max(1, viewport()->width() - 2 * qCeil(document()->documentMargin()));
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
            if (isPicture(block)) {
                fitPicture(block, roomPixels);
            }
        }
    }

    void fitPicture(const QTextBlock& block, int roomPixels) {
        QTextCursor cursor(block);
        cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
        QTextImageFormat format = cursor.charFormat().toImageFormat();
        const QImage whole(":/docs/" + format.name());
        const int widthPixels = std::min(whole.width(), roomPixels);
        // Qt would scale it without smoothing, which makes small type unreadable.
        document()->addResource(
            QTextDocument::ImageResource, document()->baseUrl().resolved(format.name()),
            whole.scaledToWidth(qRound(widthPixels * devicePixelRatio()), Qt::SmoothTransformation));
        format.setWidth(widthPixels);
        cursor.setCharFormat(format);
    }
};

const QStringList walkThroughs{"first-piece.md", "first-lecture.md"};

QUrl addressOfPage(const QString& fileName) {
    return {"qrc:/docs/" + fileName};
}

QString titleOfPage(const QString& fileName) {
    QFile file(":/docs/" + fileName);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readLine()).mid(2).trimmed() : fileName;
}

/// The pages of docs/, with a list of them above that begins with the walk-throughs.
void openManual(QWidget& window, const QString& firstFileName) {
    auto* page = new ManualPage;
    auto* contents = named(new QComboBox, "Contents");
    QStringList fileNames = walkThroughs + QDir(":/docs").entryList({"*.md"});
    fileNames.removeDuplicates();
    for (const QString& fileName : fileNames) {
        contents->addItem(titleOfPage(fileName), addressOfPage(fileName));
    }
    contents->setMaxVisibleItems(contents->count());
    QPushButton* back = named(pushButton("Back", page, [page] { page->backward(); }), "Back in the manual");
    back->setAutoDefault(false);
    QObject::connect(page, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
    QObject::connect(contents, &QComboBox::activated, page, [contents, page] {
        page->setSource(contents->currentData().toUrl());
        // Page Down should now scroll the page, and not choose another.
        page->setFocus();
    });
    QObject::connect(page, &QTextBrowser::sourceChanged, contents, [contents](const QUrl& source) {
        contents->setCurrentIndex(contents->findData(source.adjusted(QUrl::RemoveFragment)));
    });
    auto* row = new QHBoxLayout;
    row->addWidget(back);
    row->addWidget(plainLabel("Page"));
    row->addWidget(contents, 1);
    openInWindow(page, "Manual", window)->insertLayout(0, row);
    page->setSource(addressOfPage(firstFileName));
    page->setFocus();
}

} // namespace

void addHelpCommands(QMenu& menu) {
    QWidget* window = menu.parentWidget()->window();
    const auto addPage = [&menu, window](const Command& command, const QString& fileName) {
        addCommand(menu, command, [window, fileName] { openManual(*window, fileName); });
    };
    addPage({"Manual", QKeySequence::HelpContents}, "mosaics.md");
    addPage({"A First Piece"}, walkThroughs.front());
    addPage({"A First Lecture"}, walkThroughs.back());
    addPage({"Glossary"}, "glossary.md");
    menu.addSeparator();
    addCommand(menu, {"Keys and Mouse", Qt::Key_Question}, [window] { openKeys(*window); });
    addCommand(menu, {"About Tessera"}, [window] {
        QMessageBox::about(window, "About Tessera",
                           "Tessera " TESSERA_VERSION " makes audio mosaics and shows how they are made.\n\n"
                           "It is free software under the GNU General Public License, version 3 or later, and comes "
                           "with no warranty.");
    });
}

} // namespace tessera::ui
