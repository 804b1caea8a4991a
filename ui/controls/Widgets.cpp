#include "ui/controls/Widgets.h"

#include "ui/Strings.h"
#include "ui/Theme.h"

#include <QAction>
#include <QHBoxLayout>
#include <QRegularExpression>

namespace tessera::ui {
namespace {

/// A click leaves the focus with the plots, so that Space still plays.
template <typename Button>
Button* connected(Button* button, const QString& name, QObject* receiver, std::function<void()> clicked) {
    button->setFocusPolicy(Qt::TabFocus);
    QObject::connect(button, &Button::clicked, receiver, std::move(clicked));
    return named(button, name);
}

} // namespace

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    return label;
}

QLabel* faintLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QLabel* headingLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setStyleSheet("font-weight: 600");
    return label;
}

QLabel* titleLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::RichText);
    label->setText("<span style='font-size: large; font-weight: 600'>" + text.toHtmlEscaped() + "</span>");
    label->setAccessibleDescription(text);
    return label;
}

QLabel* wrappingLabel(QLabel* label) {
    label->setWordWrap(true);
    label->setMinimumWidth(1);
    return label;
}

QString breakable(QString name) {
    return name.replace(QRegularExpression(R"(([_.]|[^\s_.]{20}))"), QString("\\1") + QChar(0x200b));
}

QCheckBox* checkBox(const QString& text, QObject* receiver, std::function<void(bool)> clicked) {
    auto* box = new QCheckBox(asButtonText(text));
    return connected(box, text, receiver, [box, clicked = std::move(clicked)] { clicked(box->isChecked()); });
}

QPushButton* pushButton(const QString& text, QObject* receiver, std::function<void()> clicked) {
    auto* button = new QPushButton(asButtonText(text));
    button->setAutoDefault(false);
    return connected(button, text, receiver, std::move(clicked));
}

QPushButton* wrappingButton(QLabel* label, QObject* receiver, std::function<void()> clicked) {
    QPushButton* button = pushButton({}, receiver, std::move(clicked));
    button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Minimum);
    label->setAttribute(Qt::WA_TransparentForMouseEvents);
    auto* row = new QHBoxLayout(button);
    row->setContentsMargins(10, 6, 10, 6);
    row->addWidget(wrappingLabel(label));
    return button;
}

QToolButton* iconButton(const QString& iconName, const QString& name, QObject* receiver,
                        std::function<void()> clicked) {
    auto* button = new QToolButton;
    button->setIcon(icon(iconName));
    button->setToolTip(asTooltip(name));
    return connected(button, name, receiver, std::move(clicked));
}

QToolButton* segmentButton(const QString& text, QObject* receiver, std::function<void()> clicked) {
    auto* button = new QToolButton;
    button->setText(
        asButtonText(button->fontMetrics().elidedText(text, Qt::ElideRight, 13 * button->fontInfo().pixelSize())));
    button->setCheckable(true);
    button->setProperty("segment", true);
    return connected(button, text, receiver, std::move(clicked));
}

QToolButton* menuButton(const QString& text, QMenu* menu) {
    auto* button = new QToolButton;
    button->setText(asButtonText(text) + " ▾");
    button->setMenu(menu);
    button->setPopupMode(QToolButton::InstantPopup);
    button->setProperty("segment", true);
    button->setFocusPolicy(Qt::TabFocus);
    return named(button, text);
}

QToolButton* buttonFor(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setFocusPolicy(Qt::TabFocus);
    return named(button, action->objectName());
}

void clearLayout(QLayout& layout) {
    while (layout.count() > 0) {
        const std::unique_ptr<QLayoutItem> item(layout.takeAt(0));
        if (QWidget* widget = item->widget()) {
            widget->hide();
            widget->deleteLater();
        } else if (item->layout() != nullptr) {
            clearLayout(*item->layout());
        }
    }
}

} // namespace tessera::ui
