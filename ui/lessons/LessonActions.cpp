#include "ui/lessons/LessonActions.h"

#include "core/base/Error.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/MessageBar.h"
#include "ui/lessons/PageDialog.h"
#include "ui/work/Engine.h"
#include "ui/work/FileStamp.h"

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

void LessonActions::addTo(QMenu& menu) {
    for (const Lesson& lesson : builtInLessons(engine_.catalogue())) {
        addCommand(menu, {toQt(lesson.title)}, [this, lesson] { dock_.open(lesson); });
    }
    addCommand(menu, {"Open Lesson…"}, [this] {
        for (const std::filesystem::path& path : dialogs_.askToOpen("Open Lesson", "Tessera lessons (*.lesson)")) {
            open(path);
        }
    });
    menu.addSeparator();
    addCommand(menu, {"Next Page", Qt::Key_PageDown}, [this] { dock_.turn(1); });
    addCommand(menu, {"Previous Page", Qt::Key_PageUp}, [this] { dock_.turn(-1); });
    menu.addSeparator();
    addCommand(menu, {"New Lesson from This State…"}, [this] {
        if (const auto page = compose({})) {
            keep({"", {*page}}, 0, true);
        }
    });
    const QList<QAction*> edits{addCommand(menu, {"Add This State as a Page…"}, [this] { addPage(); }),
                                addCommand(menu, {"Rewrite This Page…"}, [this] { replacePage(); }),
                                addCommand(menu, {"Remove This Page…"}, [this] { removePage(); })};
    QObject::connect(&menu, &QMenu::aboutToShow, [this, edits] {
        for (QAction* edit : edits) {
            edit->setEnabled(dock_.lesson().pages.size() > (edit == edits.back() ? 1U : 0U));
        }
    });
}

void LessonActions::open(const std::filesystem::path& path) {
    try {
        saved_ = openLesson(path, engine_.catalogue());
        path_ = path;
        stamp_ = stampOf(path);
        dock_.open(saved_);
    } catch (const Error& failure) {
        messages_.say(toQt(describe(failure)));
    }
}

std::optional<Lesson::Page> LessonActions::compose(Lesson::Page page) {
    page.project = engine_.document().project();
    page.project.remembered.clear();
    PageDialog dialog(page, engine_.method(), dock_.window());
    return dialog.exec() == QDialog::Accepted ? std::optional(dialog.page()) : std::nullopt;
}

void LessonActions::keep(Lesson lesson, Index page, bool isNew) {
    bool renamed = false;
    const auto path = dialogs_.askWhereToSave(path_, stamp_, isNew || dock_.lesson() != saved_, [&] {
        renamed = true;
        return dialogs_.askToSave("Save Lesson", isNew ? "My lesson" : toQt(lesson.title),
                                  {{"Tessera lesson", ".lesson"}});
    });
    if (!path) {
        return;
    }
    if (renamed) {
        lesson.title = path->stem();
    }
    try {
        saveLesson(*path, lesson);
        path_ = *path;
        stamp_ = stampOf(*path);
        saved_ = lesson;
    } catch (const Error& failure) {
        messages_.say(toQt(describe(failure)), "Save As…", [this, lesson, page] { keep(lesson, page, true); });
    }
    dock_.open(lesson, page, true);
}

void LessonActions::addPage() {
    if (const auto page = compose({})) {
        Lesson lesson = dock_.lesson();
        const Index place = std::min<Index>(dock_.pageNumber() + 1, lesson.pages.size());
        lesson.pages.insert(lesson.pages.begin() + static_cast<std::ptrdiff_t>(place), *page);
        keep(lesson, place, place == 0);
    }
}

void LessonActions::replacePage() {
    Lesson lesson = dock_.lesson();
    if (const auto page = lesson.pages.empty() ? std::nullopt : compose(lesson.pages[dock_.pageNumber()])) {
        lesson.pages[dock_.pageNumber()] = *page;
        keep(lesson, dock_.pageNumber());
    }
}

void LessonActions::removePage() {
    Lesson lesson = dock_.lesson();
    if (lesson.pages.size() > 1 &&
        QMessageBox::question(dock_.window(), "Remove Page", "Remove this page from the lesson's file?") ==
            QMessageBox::Yes) {
        lesson.pages.erase(lesson.pages.begin() + static_cast<std::ptrdiff_t>(dock_.pageNumber()));
        keep(lesson, std::min<Index>(dock_.pageNumber(), lesson.pages.size() - 1));
    }
}

} // namespace tessera::ui
