#pragma once

#include <QCheckBox>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>
#include <functional>

// Qt's widgets as this window uses them: named for screen readers, and never reading users' text as markup.

namespace tessera::ui {

template <typename Widget>
Widget* named(Widget* widget, const QString& name) {
    widget->setAccessibleName(name);
    widget->setObjectName(name);
    return widget;
}

QLabel* plainLabel(const QString& text = {});
QLabel* faintLabel(const QString& text = {});
QLabel* headingLabel(const QString& text = {});
/// A heading in larger type, which follows the size of the window's.
QLabel* titleLabel(const QString& text);
/// Makes a label wrap to whatever width it is given.
QLabel* wrappingLabel(QLabel* label);
/// Lets a file's name wrap after its underscores and dots, and within a very long word.
QString breakable(QString name);

/// `clicked` is called for as long as `receiver` lives.
QPushButton* pushButton(const QString& text, QObject* receiver, std::function<void()> clicked);
/// A button that grows in height to hold the lines of `label`.
QPushButton* wrappingButton(QLabel* label, QObject* receiver, std::function<void()> clicked);
QToolButton* iconButton(const QString& iconName, const QString& name, QObject* receiver, std::function<void()> clicked);
QCheckBox* checkBox(const QString& text, QObject* receiver, std::function<void(bool)> clicked);
/// One of a row of choices.
QToolButton* segmentButton(const QString& text, QObject* receiver, std::function<void()> clicked);
QToolButton* menuButton(const QString& text, QMenu* menu);
QToolButton* buttonFor(QAction* action);

/// Removes all that is in `layout`. The widgets go once their signals have returned.
void clearLayout(QLayout& layout);

} // namespace tessera::ui
