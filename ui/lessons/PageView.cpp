#include "ui/lessons/PageView.h"

#include "ui/Strings.h"
#include "ui/controls/ParameterControl.h"
#include "ui/controls/Widgets.h"
#include "ui/lessons/MarkdownLabel.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// As Markdown. It is empty where there is nothing to be right about.
std::string verdictOn(const Lesson::Page& page, Index choice) {
    if (page.question.empty() || page.answer == 0) {
        return "";
    }
    const std::string& right = page.choices[page.answer - 1];
    if (choice == 0) {
        return "**The answer:** " + right;
    }
    return (choice == page.answer ? "**Yes:** " : "**In fact:** ") + right;
}

} // namespace

PageView::PageView(Engine& engine, LessonWalk& walk)
    : engine_(engine), walk_(walk), column_(new QVBoxLayout(new QWidget)) {
    named(this, "Page");
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setWidgetResizable(true);
    setWidget(column_->parentWidget());
    column_->setContentsMargins(0, 0, 2, 0);
    column_->setSpacing(8);
    connect(&walk, &LessonWalk::moved, this, &PageView::rebuild);
    connect(&engine.document(), &Document::changed, this, &PageView::showSettings);
    connect(&engine, &Engine::responseChanged, this, &PageView::showSettings);
}

bool PageView::scrollOn(int direction) {
    QScrollBar& bar = *verticalScrollBar();
    const int left = direction > 0 ? bar.maximum() - bar.value() : bar.value();
    // Less than half a line is only the space under the last one.
    if (!isVisible() || 2 * left < fontMetrics().height()) {
        return false;
    }
    bar.setValue(bar.value() + direction * viewport()->height() * 4 / 5);
    return true;
}

void PageView::resizeEvent(QResizeEvent* event) {
    shareRoom();
    QScrollArea::resizeEvent(event);
}

void PageView::shareRoom() {
    const int room = width() - verticalScrollBar()->sizeHint().width() - 2;
    for (QLabel* label : widget()->findChildren<QLabel*>()) {
        if (auto* words = dynamic_cast<MarkdownLabel*>(label); words != nullptr) {
            const QMargins margins = words->parentWidget()->layout()->contentsMargins();
            words->setRoom(room - margins.left() - margins.right());
        }
    }
}

void PageView::rebuild() {
    clearLayout(*column_);
    controls_.clear();
    const Lesson::Page& page = walk_.lesson().pages[walk_.stop().page];
    const QString title = walk_.stop().asking ? "What do you expect?" : toQt(page.title);
    column_->addWidget(named(wrappingLabel(titleLabel(title)), "Page title"));
    if (walk_.stop().asking) {
        addQuestion(page);
    } else {
        addPage(page);
    }
    column_->addStretch();
    shareRoom();
    showSettings();
    verticalScrollBar()->setValue(0);
}

void PageView::addWords(const std::string& markdown, const QString& name) {
    column_->addWidget(named(new MarkdownLabel(markdown, walk_.lesson().pictures), name));
}

void PageView::addQuestion(const Lesson::Page& page) {
    addWords(page.question, "Page text");
    const auto answer = [this](Index choice) {
        return [this, choice] { walk_.goTo({.page = walk_.stop().page, .choice = choice}); };
    };
    for (Index choice = 1; choice <= page.choices.size(); ++choice) {
        auto* words = new MarkdownLabel(page.choices[choice - 1], walk_.lesson().pictures);
        QPushButton* button = wrappingButton(words, this, answer(choice));
        button->setObjectName(toQt(join("Choice ", choice)));
        button->setAccessibleName(toQt(page.choices[choice - 1]));
        column_->addWidget(button);
    }
    if (page.choices.empty()) {
        column_->addWidget(pushButton("Show me", this, answer(0)));
    }
}

void PageView::addPage(const Lesson::Page& page) {
    if (const std::string verdict = verdictOn(page, walk_.stop().choice); !verdict.empty()) {
        addWords(verdict, "Verdict");
    }
    addWords(page.text, "Page text");
    methodOfControls_ = page.project.recipe.method;
    for (const Parameter& parameter : engine_.catalogue().method(methodOfControls_).parameters) {
        if (std::ranges::count(page.controls, parameter.key) > 0) {
            column_->addWidget(controls_.emplace_back(controlFor(parameter, engine_)));
        }
    }
}

void PageView::showSettings() {
    const Recipe& recipe = engine_.document().recipe();
    for (ParameterControl* control : controls_) {
        control->setVisible(recipe.method == methodOfControls_);
        if (recipe.method == methodOfControls_) {
            control->display(recipe.settings, engine_.resolvedSettings());
        }
    }
}

} // namespace tessera::ui
