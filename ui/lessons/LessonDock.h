#pragma once

#include "core/io/Lesson.h"

#include <QDockWidget>

class QLabel;
class QPushButton;
class QVBoxLayout;

namespace tessera::ui {

class ParameterControl;
class ProjectActions;
class Engine;

/// Leads through a lesson. The student can change anything on the way, and come back to the page.
class LessonDock : public QDockWidget {
public:
    LessonDock(Engine& engine, ProjectActions& projects);

    /// Shows a page of `lesson`. With `keepsState` the window stays as it is, for a page that was just made of it.
    void open(Lesson lesson, Index page = 0, bool keepsState = false);
    void turn(int direction);

    [[nodiscard]] const Lesson& lesson() const { return lesson_; }
    [[nodiscard]] Index pageNumber() const { return page_; }

private:
    /// False when the user would rather keep their unsaved work.
    bool showStateOf(Index page);
    void goTo(Index page);
    void reveal(Index choice);
    void rebuild(const QString& verdict = {});
    void refresh();

    Engine& engine_;
    ProjectActions& projects_;
    Lesson lesson_;
    Index page_ = 0;
    bool asking_ = false;
    /// Whether the document came from this lesson, so that changes to it are only experiments.
    bool ownsDocument_ = false;

    QLabel* heading_;
    QVBoxLayout* body_;
    std::vector<ParameterControl*> controls_;
    QPushButton* back_;
    QPushButton* return_;
    QPushButton* next_;
};

} // namespace tessera::ui
