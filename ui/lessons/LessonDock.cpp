#include "ui/lessons/LessonDock.h"

#include "ui/ProjectActions.h"
#include "ui/Strings.h"
#include "ui/controls/ParameterControl.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

QLabel* wrapped(QLabel* label, const QString& name) {
    label->setWordWrap(true);
    return named(label, name);
}

bool isOnShow(Project page, Engine& engine) {
    const Project& now = engine.document().project();
    // The document's numbered mutes have become identities once it has a run, so the page's must too.
    if (const Response* response = engine.response(); response != nullptr && now.numberedMutes.empty() &&
                                                      response->recipe.withoutMutes() == page.recipe.withoutMutes()) {
        adoptNumberedMutes(page, response->run());
    }
    return now.recipe == page.recipe && now.position == page.position && now.view == page.view;
}

} // namespace

LessonDock::LessonDock(Engine& engine, ProjectActions& projects)
    : QDockWidget("Lesson"), engine_(engine), projects_(projects),
      heading_(wrapped(faintLabel("Choose a lesson from the Lessons menu."), "Lesson heading")),
      body_(new QVBoxLayout(new QWidget)), back_(pushButton("Back", this, [this] { turn(-1); })),
      return_(pushButton("Return to the page", this, [this] { showStateOf(page_); })),
      next_(pushButton("Next", this, [this] { turn(1); })) {
    named(this, "Lesson");
    body_->setContentsMargins({});
    body_->setSpacing(10);
    auto* area = new QScrollArea;
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setWidgetResizable(true);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setMinimumWidth(310);
    area->setWidget(body_->parentWidget());
    setWidget(new QWidget);
    auto* grid = new QGridLayout(widget());
    grid->addWidget(heading_, 0, 0, 1, 2);
    grid->addWidget(area, 1, 0, 1, 2);
    grid->addWidget(return_, 2, 0, 1, 2);
    grid->addWidget(back_, 3, 0);
    grid->addWidget(next_, 3, 1);
    connect(&engine.document(), &Document::replaced, this, [this] { ownsDocument_ = false; });
    connect(&engine.document(), &Document::changed, this, &LessonDock::refresh);
    connect(&engine, &Engine::responseChanged, this, &LessonDock::refresh);
    refresh();
}

void LessonDock::open(Lesson lesson, Index page, bool keepsState) {
    if (!keepsState && !ownsDocument_ && !projects_.mayLeave()) {
        return;
    }
    lesson_ = std::move(lesson);
    page_ = page;
    asking_ = false;
    controls_.clear();
    if (keepsState) {
        rebuild();
    } else {
        ownsDocument_ = true;
        goTo(page);
    }
    show();
    raise();
}

bool LessonDock::showStateOf(Index page) {
    Document& document = engine_.document();
    ownsDocument_ = ownsDocument_ && document.path().empty();
    if (!ownsDocument_ && !projects_.mayLeave()) {
        return false;
    }
    Project project = lesson_.pages[page].project;
    // What a student has kept as a take is theirs.
    for (const Take& take : ownsDocument_ ? document.project().takes : std::vector<Take>()) {
        if (std::ranges::count(project.takes, take) == 0) {
            project.takes.push_back(take);
        }
    }
    document.reset(project, {}, project.takes != lesson_.pages[page].project.takes);
    return ownsDocument_ = true;
}

void LessonDock::turn(int direction) {
    if (const Index page = page_ + static_cast<Index>(direction); page < lesson_.pages.size()) {
        goTo(page);
    }
}

void LessonDock::goTo(Index page) {
    const bool asks = !lesson_.pages[page].question.empty();
    if (showStateOf(asks && page > 0 ? page - 1 : page)) {
        page_ = page;
        asking_ = asks;
        rebuild();
    }
}

void LessonDock::reveal(Index choice) {
    const Lesson::Page& page = lesson_.pages[page_];
    if (showStateOf(page_)) {
        asking_ = false;
        const QString right = page.answer == 0 ? "" : toQt(page.choices[page.answer - 1]);
        rebuild(page.answer == 0 ? "" : (choice == page.answer ? "Yes: " : "In fact: ") + right);
    }
}

void LessonDock::rebuild(const QString& verdict) {
    clearLayout(*body_);
    controls_.clear();
    const Lesson::Page& page = lesson_.pages[page_];
    heading_->setText(toQt(join(lesson_.title, " · ", page_ + 1, " of ", lesson_.pages.size())));
    body_->addWidget(wrapped(headingLabel(asking_ ? "What do you expect?" : toQt(page.title)), "Page title"));
    if (!verdict.isEmpty()) {
        body_->addWidget(wrapped(headingLabel(verdict), "Verdict"));
    }
    body_->addWidget(wrapped(plainLabel(toQt(asking_ ? page.question : page.text)), "Page text"));
    const std::vector<std::string> choices = page.choices.empty() ? std::vector<std::string>{"Show me"} : page.choices;
    for (Index choice = 0; asking_ && choice < choices.size(); ++choice) {
        body_->addWidget(pushButton(toQt(choices[choice]), this, [this, choice] { reveal(choice + 1); }));
    }
    for (const Parameter& parameter : engine_.catalogue().method(page.project.recipe.method).parameters) {
        if (!asking_ && std::ranges::count(page.controls, parameter.key) > 0) {
            body_->addWidget(controls_.emplace_back(controlFor(parameter, engine_)));
        }
    }
    body_->addStretch();
    refresh();
}

void LessonDock::refresh() {
    const Project& now = engine_.document().project();
    const Project* page = lesson_.pages.empty() ? nullptr : &lesson_.pages[page_].project;
    back_->setEnabled(page_ > 0);
    next_->setEnabled(page_ + 1 < lesson_.pages.size());
    return_->setVisible(page != nullptr && !asking_ && !isOnShow(*page, engine_));
    for (ParameterControl* control : controls_) {
        if (page != nullptr && now.recipe.method == page->recipe.method) {
            control->display(now.recipe.settings, engine_.resolvedSettings());
        } else {
            control->hide();
        }
    }
}

} // namespace tessera::ui
