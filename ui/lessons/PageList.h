#pragma once

#include "ui/lessons/LessonWalk.h"

#include <QWidget>

class QListWidget;
class QPushButton;

namespace tessera::ui {

/// A lesson's pages by their titles. A click goes to one, and a drag or two buttons ask for another order.
class PageList : public QWidget {
    Q_OBJECT

public:
    explicit PageList(LessonWalk& walk);

signals:
    /// The page `from` should become the page `to`. The list changes when the lesson does.
    void moveWanted(tessera::Index from, tessera::Index to);
    /// The user has chosen a page, and wants to read it.
    void finished();

private:
    void refresh();
    void moveCurrent(int rows);
    void move(int from, int to);

    LessonWalk& walk_;
    QListWidget* list_;
    QPushButton* up_;
    QPushButton* down_;
};

} // namespace tessera::ui
