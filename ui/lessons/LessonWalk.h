#pragma once

#include "core/storage/lessons/Lesson.h"
#include "core/storage/project/Relocation.h"

#include <QObject>

namespace tessera::ui {

class Engine;

/// Where the user is in a lesson. It gives the document the state of each page that they come to. They may change
/// anything on the way, and come back to the page.
class LessonWalk : public QObject {
    Q_OBJECT

public:
    /// A page with a question is two stops: first the question, beside the page before, and then the page itself.
    struct Stop {
        Index page = 0;
        bool asking = false;
        /// Which choice led here, from 1. 0 when none did.
        Index choice = 0;
    };

    /// `mayLeave` is asked before a document that is not the lesson's is replaced.
    LessonWalk(Engine& engine, std::function<bool()> mayLeave);

    /// It has no pages until one has been opened.
    [[nodiscard]] const Lesson& lesson() const { return lesson_; }
    [[nodiscard]] const Stop& stop() const { return stop_; }
    /// Empty past either end.
    [[nodiscard]] std::optional<Stop> neighbour(int direction) const;
    /// Whether the document is as the stop left it.
    [[nodiscard]] bool isOnThePath() const;

    enum class End { First, Last };
    /// Returns false when the user would rather keep their unsaved work.
    bool open(Lesson lesson, End end = End::First);
    /// Takes a lesson that has just been edited, and leaves the document as it is.
    void replace(Lesson lesson, Index page);

    void goTo(Stop stop);
    /// To the page's question, if it has one.
    void goToPage(Index page) { goTo(firstStopOf(page)); }

signals:
    /// The stop or the lesson has changed.
    void moved();
    /// The user has opened a project that is not the lesson's.
    void left();

private:
    [[nodiscard]] Stop firstStopOf(Index page) const { return {page, !lesson_.pages[page].question.empty()}; }
    [[nodiscard]] const Project& projectAt(const Stop& stop) const;
    [[nodiscard]] bool isOnShow(Project page) const;
    [[nodiscard]] bool mayReplaceDocument();
    void enter(Stop stop);
    void relocate(const Relocation& relocation);

    Engine& engine_;
    std::function<bool()> mayLeave_;
    Lesson lesson_;
    Stop stop_;
    /// Whether the document came from a lesson, so that changes to it are only experiments.
    bool ownsDocument_ = false;
    bool replacingDocument_ = false;
    /// What the user has located so far. It holds for later lessons too.
    std::vector<Relocation> relocations_;
};

} // namespace tessera::ui
