#include "ui/lessons/LessonActions.h"

#include "core/base/Error.h"
#include "ui/ProgressDialog.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/MessageBar.h"
#include "ui/lessons/PageList.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {

std::vector<Lesson> builtInLessons(const Catalogue& catalogue) {
    std::vector<Lesson> lessons;
    for (const QFileInfo& entry : QDir(":/resources/lessons").entryInfoList(QDir::Files, QDir::Name)) {
        QFile file(entry.filePath());
        file.open(QIODevice::ReadOnly);
        lessons.push_back(lessonFromJson(file.readAll().toStdString(), "/", catalogue));
    }
    return lessons;
}

LessonActions::LessonActions(Engine& engine, LessonDock& dock, FileDialogs& dialogs, Preferences& preferences,
                             MessageBar& messages)
    : engine_(engine), dock_(dock), dialogs_(dialogs), preferences_(preferences), messages_(messages),
      editor_(engine, dock.walk(), dialogs, messages), builtInLessons_(builtInLessons(engine.catalogue())) {
    QObject::connect(&dock, &LessonDock::endPassed, &dock, [this](int direction) { passEnd(direction); });
    QObject::connect(&dock.walk(), &LessonWalk::moved, &dock, [this] { nameSequel(); });
    QObject::connect(&dock.pageList(), &PageList::moveWanted, &dock,
                     [this](Index from, Index to) { editor_.movePage(from, to); });
}

void LessonActions::addTo(QMenu& menu) {
    for (Index number = 0; number < builtInLessons_.size(); ++number) {
        const QString title = toQt(builtInLessons_[number].title);
        addCommand(menu, {title}, [this, number] {
            openBuiltIn(number);
        })->setText(QString("%1. %2").arg(number + 1).arg(asButtonText(title)));
    }
    addCommand(menu, {"Open Lesson…"}, [this] {
        for (const std::filesystem::path& path : dialogs_.askToOpen("Open Lesson", lessonFilter)) {
            open(path);
        }
    });
    menu.addSeparator();
    addCommand(menu, {"Next Page", Qt::Key_PageDown}, [this] { dock_.turn(1); });
    addCommand(menu, {"Previous Page", Qt::Key_PageUp}, [this] { dock_.turn(-1); });
    menu.addSeparator();
    addEditsTo(*menu.addMenu("Make a Lesson"));
}

void LessonActions::addEditsTo(QMenu& menu) {
    addCommand(menu, {"New Lesson from This State…"}, [this] {
        editor_.begin();
        earlier_.clear();
    });
    const QList<QAction*> edits{addCommand(menu, {"Add This State as a Page…"}, [this] { editor_.addPage(); }),
                                addCommand(menu, {"Rewrite This Page…"}, [this] { editor_.rewritePage(); }),
                                addCommand(menu, {"Choose the Next Lesson…"}, [this] { editor_.chooseNext(); }),
                                addCommand(menu, {"Pack with Its Sounds…"}, [this] { editor_.pack(); })};
    QAction* remove = addCommand(menu, {"Remove This Page"}, [this] { editor_.removePage(); });
    const auto enable = [this, edits, remove] {
        for (QAction* edit : edits) {
            edit->setEnabled(!dock_.lesson().pages.empty());
        }
        remove->setEnabled(dock_.lesson().pages.size() > 1);
    };
    QObject::connect(&dock_.walk(), &LessonWalk::moved, &menu, enable);
    enable();
}

std::optional<LessonActions::Origin> LessonActions::sequel() const {
    if (editor_.file().empty()) {
        return builtIn_ + 1 < builtInLessons_.size() ? std::optional(Origin{.builtIn = builtIn_ + 1}) : std::nullopt;
    }
    const std::string& name = dock_.lesson().next;
    return name.empty() ? std::nullopt : std::optional(Origin{editor_.file().parent_path() / name});
}

void LessonActions::nameSequel() {
    if (const std::optional<Origin> next = sequel()) {
        // A file is not read until the user asks for it, so it goes by its name.
        dock_.setSequel(toQt(next->file.empty() ? builtInLessons_[next->builtIn].title : next->file.stem().string()));
    } else {
        dock_.setSequel({});
    }
}

bool LessonActions::enter(const Origin& origin, LessonWalk::End end) {
    Lesson lesson;
    try {
        const auto read = [&](const Context& context) {
            lesson = openLesson(origin.file, engine_.catalogue(), context);
        };
        if (origin.file.empty()) {
            lesson = builtInLessons_.at(origin.builtIn);
        } else if (!workBehindDialog(dialogs_.window(), "Open Lesson", read)) {
            return false;
        }
    } catch (const Error& failure) {
        messages_.say(toQt(describe(failure)));
        return false;
    }
    if (!dock_.walk().open(std::move(lesson), end)) {
        return false;
    }
    editor_.start(origin.file);
    builtIn_ = origin.builtIn;
    if (!origin.file.empty()) {
        preferences_.addRecent(toQt(origin.file.string()));
    }
    nameSequel();
    return true;
}

void LessonActions::start(const Origin& origin) {
    if (enter(origin, LessonWalk::End::First)) {
        earlier_.clear();
    }
}

void LessonActions::passEnd(int direction) {
    if (direction < 0) {
        if (!earlier_.empty() && enter(earlier_.back(), LessonWalk::End::Last)) {
            earlier_.pop_back();
        }
        return;
    }
    const Origin left = origin();
    if (const std::optional<Origin> next = sequel(); next && enter(*next, LessonWalk::End::First)) {
        earlier_.push_back(left);
    }
}

} // namespace tessera::ui
