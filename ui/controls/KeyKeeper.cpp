#include "ui/controls/KeyKeeper.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

bool editsValue(const QWidget& widget) {
    return widget.inherits("QAbstractSlider") || widget.inherits("QAbstractSpinBox") || widget.inherits("QComboBox");
}

bool isList(const QWidget& widget) {
    return widget.inherits("QTreeView") || widget.inherits("QListView");
}

bool isLeaving(const QKeyEvent& key) {
    return key.key() == Qt::Key_Escape || key.key() == Qt::Key_Return || key.key() == Qt::Key_Enter;
}

bool needs(const QWidget& widget, const QKeyEvent& key) {
    const bool moves = (key.key() >= Qt::Key_Home && key.key() <= Qt::Key_PageDown);
    if (key.key() == Qt::Key_Space) {
        return widget.inherits("QAbstractButton") || widget.inherits("QComboBox") ||
               widget.inherits("QAbstractItemView");
    }
    return (editsValue(widget) && (moves || isLeaving(key))) || (moves && widget.inherits("QAbstractItemView")) ||
           (key.key() == Qt::Key_Escape && widget.inherits("QLineEdit"));
}

} // namespace

KeyKeeper::KeyKeeper(QWidget& home, std::function<bool()> turnsPages)
    : QObject(&home), home_(home), turnsPages_(std::move(turnsPages)) {
    qApp->installEventFilter(this);
}

bool KeyKeeper::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::FocusIn && watched->isWidgetType() &&
        static_cast<QWidget*>(watched)->window() == home_.window()) {
        // Neither a visit to a menu or a dialog changes anything, nor coming back from there.
        const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
        if (reason != Qt::PopupFocusReason && reason != Qt::ActiveWindowFocusReason) {
            focusedByClick_ = reason == Qt::MouseFocusReason;
        }
    }
    auto* widget = type == QEvent::ShortcutOverride || type == QEvent::KeyPress || type == QEvent::Wheel
                       ? qobject_cast<QWidget*>(watched)
                       : nullptr;
    if (widget == nullptr || widget->window() != home_.window()) {
        return false;
    }
    if (type == QEvent::Wheel) {
        const bool passedOn = editsValue(*widget) && !widget->hasFocus() && !widget->inherits("QScrollBar");
        event->setAccepted(event->isAccepted() && !passedOn);
        return passedOn;
    }
    const auto& key = *static_cast<QKeyEvent*>(event);
    if ((key.key() == Qt::Key_PageUp || key.key() == Qt::Key_PageDown) && turnsPages_()) {
        return false;
    }
    const bool yields = focusedByClick_ && isList(*widget) && key.key() != Qt::Key_Up && key.key() != Qt::Key_Down;
    if (type == QEvent::ShortcutOverride && !yields && needs(*widget, key)) {
        event->accept();
        return true;
    }
    if (type == QEvent::KeyPress && editsValue(*widget) && isLeaving(key)) {
        home_.setFocus();
        return true;
    }
    return false;
}

} // namespace tessera::ui
