#pragma once

#include "ui/lessons/LessonWalk.h"

#include <QScrollArea>

class QVBoxLayout;

namespace tessera::ui {

class ParameterControl;

/// The stop that a walk is at: a question with its choices, or a page with its controls.
class PageView : public QScrollArea {
public:
    PageView(Engine& engine, LessonWalk& walk);

    /// By most of its height. Returns false when there is no more to see that way.
    bool scrollOn(int direction);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void rebuild();
    void addQuestion(const Lesson::Page& page);
    void addPage(const Lesson::Page& page);
    void addWords(const std::string& markdown, const QString& name);
    void shareRoom();
    void showSettings();

    Engine& engine_;
    LessonWalk& walk_;
    QVBoxLayout* column_;
    std::vector<ParameterControl*> controls_;
    /// The document may have another method by now.
    std::string methodOfControls_;
};

} // namespace tessera::ui
