#include "ui/lessons/LessonWalk.h"

#include "ui/work/Engine.h"

namespace tessera::ui {

LessonWalk::LessonWalk(Engine& engine, std::function<bool()> mayLeave)
    : engine_(engine), mayLeave_(std::move(mayLeave)) {
    connect(&engine.document(), &Document::relocated, this, &LessonWalk::relocate);
    connect(&engine.document(), &Document::replaced, this, [this] {
        ownsDocument_ = replacingDocument_;
        if (!ownsDocument_) {
            emit left();
        }
    });
}

std::optional<LessonWalk::Stop> LessonWalk::neighbour(int direction) const {
    if (lesson_.pages.empty()) {
        return std::nullopt;
    }
    if (direction > 0 ? stop_.asking : !stop_.asking && firstStopOf(stop_.page).asking) {
        return Stop{stop_.page, !stop_.asking};
    }
    if (direction > 0) {
        return stop_.page + 1 < lesson_.pages.size() ? std::optional(firstStopOf(stop_.page + 1)) : std::nullopt;
    }
    return stop_.page > 0 ? std::optional(Stop{stop_.page - 1}) : std::nullopt;
}

const Project& LessonWalk::projectAt(const Stop& stop) const {
    return lesson_.pages[stop.asking && stop.page > 0 ? stop.page - 1 : stop.page].project;
}

bool LessonWalk::isOnShow(Project page) const {
    const Project& now = engine_.document().project();
    // The document's numbered mutes have become identities once it has a run, so the page's must too.
    if (const Response* response = engine_.response(); response != nullptr && now.numberedMutes.empty() &&
                                                       response->recipe.withoutMutes() == page.recipe.withoutMutes()) {
        adoptNumberedMutes(page, response->run());
    }
    return now.recipe == page.recipe && now.position == page.position && now.view == page.view;
}

bool LessonWalk::isOnThePath() const {
    return lesson_.pages.empty() || isOnShow(projectAt(stop_));
}

bool LessonWalk::mayReplaceDocument() {
    // Once it has been saved, it is the user's own project.
    ownsDocument_ = ownsDocument_ && engine_.document().path().empty();
    return ownsDocument_ || mayLeave_();
}

bool LessonWalk::open(Lesson lesson, End end) {
    if (!mayReplaceDocument()) {
        return false;
    }
    lesson_ = std::move(lesson);
    for (const Relocation& relocation : relocations_) {
        for (Lesson::Page& page : lesson_.pages) {
            if (std::error_code ignored; !exists(relocation.missing, ignored)) {
                relocation.applyTo(page.project);
            }
        }
    }
    enter(end == End::First ? firstStopOf(0) : Stop{lesson_.pages.size() - 1});
    return true;
}

void LessonWalk::replace(Lesson lesson, Index page) {
    lesson_ = std::move(lesson);
    stop_ = {page};
    emit moved();
}

void LessonWalk::goTo(Stop stop) {
    // A question leaves the plots and the sound as they are.
    if (stop.asking && ownsDocument_ && engine_.response() != nullptr && isOnShow(projectAt(stop))) {
        stop_ = stop;
        emit moved();
    } else if (mayReplaceDocument()) {
        enter(stop);
    }
}

void LessonWalk::enter(Stop stop) {
    stop_ = stop;
    Document& document = engine_.document();
    Project project = projectAt(stop);
    // What a student has kept as a take is theirs.
    for (const Take& take : ownsDocument_ ? document.project().takes : std::vector<Take>()) {
        if (std::ranges::count(project.takes, take) == 0) {
            project.takes.push_back(take);
        }
    }
    replacingDocument_ = true;
    document.reset(project, {}, project.takes != projectAt(stop).takes);
    replacingDocument_ = false;
    emit moved();
}

void LessonWalk::relocate(const Relocation& relocation) {
    relocations_.push_back(relocation);
    for (Lesson::Page& page : lesson_.pages) {
        relocation.applyTo(page.project);
    }
}

} // namespace tessera::ui
