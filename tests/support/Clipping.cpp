#include "tests/support/Clipping.h"

#include <QtWidgets>

namespace tessera::test {
namespace {

/// The text of a widget that has too little room for it, or nothing.
QString clippedTextOf(const QWidget& widget) {
    const auto unless = [](bool fits, const QString& text) { return fits ? QString() : text; };
    int width = widget.width();
    for (const QWidget* outer = widget.parentWidget(); outer != nullptr; outer = outer->parentWidget()) {
        width = std::min(width, outer->width() - widget.mapTo(outer, QPoint()).x());
    }
    if (const auto* label = qobject_cast<const QLabel*>(&widget)) {
        return unless(label->wordWrap() ? width == label->width() && label->heightForWidth(width) <= label->height()
                                        : label->sizeHint().width() <= width,
                      label->text());
    }
    if (const auto* button = qobject_cast<const QAbstractButton*>(&widget)) {
        return unless(button->sizeHint().width() <= width, button->text());
    }
    if (const auto* box = qobject_cast<const QComboBox*>(&widget)) {
        // The arrow and the frame take less than one and a half lines' height.
        const int needed =
            box->fontMetrics().horizontalAdvance(box->currentText()) + box->fontMetrics().height() * 3 / 2;
        return unless(std::min(needed, box->sizeHint().width()) <= width, box->currentText());
    }
    const auto* field = qobject_cast<const QLineEdit*>(&widget);
    return field == nullptr ? QString()
                            : unless(field->fontMetrics().horizontalAdvance(field->text()) < width, field->text());
}

} // namespace

void letLayoutsSettle() {
    for (int level = 0; level < 10; ++level) {
        QCoreApplication::processEvents();
    }
}

QStringList clippedTextsIn(const QWidget& window) {
    letLayoutsSettle();
    QStringList texts;
    for (const QWidget* widget : window.findChildren<QWidget*>()) {
        texts << (widget->isVisible() ? clippedTextOf(*widget) : QString());
    }
    texts.removeAll(QString());
    return texts;
}

} // namespace tessera::test
