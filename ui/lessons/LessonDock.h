#pragma once

#include "ui/lessons/LessonWalk.h"

#include <QDockWidget>

class QLabel;
class QPushButton;
class QToolButton;

namespace tessera::ui {

class PageList;
class PageView;

/// Leads through a lesson. It opens when the walk moves, and closes when another project is opened. While it is closed
/// the lesson waits, and no key turns its pages.
class LessonDock : public QDockWidget {
    Q_OBJECT

public:
    /// `showSettings` is the switch for the form of all settings.
    LessonDock(Engine& engine, std::function<bool()> mayLeave, QAction& showSettings);

    [[nodiscard]] LessonWalk& walk() { return walk_; }
    [[nodiscard]] PageList& pageList() { return *list_; }
    [[nodiscard]] const Lesson& lesson() const { return walk_.lesson(); }
    [[nodiscard]] bool isOpen() const { return !isHidden() && !lesson().pages.empty(); }

    /// What a clicker does. It skips nothing: first comes the rest of a long page, and then the next stop.
    void turn(int direction);
    /// The name of the lesson that follows the last page, or nothing.
    void setSequel(const QString& name);

signals:
    /// The user has turned past the last page, or with -1 past the first.
    void endPassed(int direction);

private:
    void step(int direction);
    void showList(bool shown);
    void refresh();

    LessonWalk walk_;
    QString sequel_;
    QLabel* heading_;
    PageView* page_;
    PageList* list_;
    QToolButton* listSwitch_;
    QPushButton* return_;
    QLabel* sequelLabel_;
    QPushButton* sequelButton_;
    QPushButton* back_;
    QPushButton* next_;
};

} // namespace tessera::ui
