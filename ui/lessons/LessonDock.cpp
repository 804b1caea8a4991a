#include "ui/lessons/LessonDock.h"

#include "core/base/Text.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/lessons/PageList.h"
#include "ui/lessons/PageView.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {

LessonDock::LessonDock(Engine& engine, std::function<bool()> mayLeave, QAction& showSettings)
    : QDockWidget("Lesson"), walk_(engine, std::move(mayLeave)),
      heading_(named(wrappingLabel(faintLabel("Choose a lesson from the Lessons menu.")), "Lesson heading")),
      page_(new PageView(engine, walk_)), list_(new PageList(walk_)),
      listSwitch_(segmentButton("Pages", this, [this] { showList(listSwitch_->isChecked()); })),
      return_(pushButton("Return to the page", this, [this] { walk_.goTo(walk_.stop()); })), sequelLabel_(plainLabel()),
      sequelButton_(named(wrappingButton(sequelLabel_, this, [this] { emit endPassed(1); }), "Next lesson")),
      back_(pushButton("Back", this, [this] { step(-1); })), next_(pushButton("Next", this, [this] { step(1); })) {
    named(this, "Lesson");
    back_->setToolTip("Page Up");
    next_->setToolTip("Page Down");
    QToolButton* settings = segmentButton("All settings", this, [&showSettings] { showSettings.trigger(); });
    connect(&showSettings, &QAction::changed, settings,
            [settings, &showSettings] { settings->setChecked(showSettings.isChecked()); });

    setTitleBarWidget(new QWidget);
    auto* tools = new QHBoxLayout(titleBarWidget());
    tools->setContentsMargins(12, 3, 4, 3);
    tools->setSpacing(3);
    tools->addWidget(listSwitch_);
    tools->addWidget(settings);
    tools->addStretch();
    tools->addWidget(iconButton("close", "Close the lesson", this, [this] { close(); }));

    setWidget(new QWidget);
    auto* column = new QVBoxLayout(widget());
    column->setContentsMargins(12, 4, 8, 6);
    column->addWidget(heading_);
    column->addWidget(page_, 1);
    column->addWidget(list_, 1);
    column->addWidget(return_);
    column->addWidget(sequelButton_);
    auto* turns = new QHBoxLayout;
    turns->addWidget(back_);
    turns->addWidget(next_);
    column->addLayout(turns);

    connect(list_, &PageList::finished, this, [this] { showList(false); });
    connect(&walk_, &LessonWalk::left, this, &QWidget::hide);
    connect(&walk_, &LessonWalk::moved, this, [this] {
        heading_->setText(
            toQt(join(lesson().title, " · ", walk_.stop().page + 1, "\u00a0of\u00a0", lesson().pages.size())));
        refresh();
        show();
    });
    connect(&engine.document(), &Document::changed, this, &LessonDock::refresh);
    connect(&engine, &Engine::responseChanged, this, &LessonDock::refresh);
    showList(false);
    refresh();
}

void LessonDock::turn(int direction) {
    if (isOpen() && !page_->scrollOn(direction)) {
        step(direction);
    }
}

void LessonDock::step(int direction) {
    showList(false);
    if (const auto stop = walk_.neighbour(direction)) {
        walk_.goTo(*stop);
    } else {
        emit endPassed(direction);
    }
}

void LessonDock::setSequel(const QString& name) {
    sequel_ = name;
    sequelLabel_->setText("Next lesson: " + name);
    refresh();
}

void LessonDock::showList(bool shown) {
    listSwitch_->setChecked(shown);
    page_->setVisible(!shown);
    list_->setVisible(shown);
}

void LessonDock::refresh() {
    listSwitch_->setEnabled(!lesson().pages.empty());
    back_->setEnabled(walk_.neighbour(-1).has_value());
    next_->setEnabled(walk_.neighbour(1).has_value());
    sequelButton_->setVisible(!next_->isEnabled() && !sequel_.isEmpty());
    return_->setVisible(!walk_.isOnThePath());
}

} // namespace tessera::ui
