#include "ui/lessons/LessonEditor.h"

#include "core/base/Error.h"
#include "core/io/OutputFile.h"
#include "core/io/lessons/Markdown.h"
#include "core/io/lessons/Packing.h"
#include "ui/ProgressDialog.h"
#include "ui/Strings.h"
#include "ui/controls/MessageBar.h"
#include "ui/lessons/PageDialog.h"
#include "ui/work/Engine.h"
#include "ui/work/FileStamp.h"

#include <QMessageBox>

namespace tessera::ui {
namespace {

void dropUnusedPictures(Lesson& lesson) {
    std::set<std::string> used;
    const Embedding noting{[](const std::string& /*tex*/, bool /*displayed*/) { return std::string(); },
                           [&used](const std::string& name, const std::string& /*description*/) {
                               used.insert(name);
                               return name;
                           }};
    for (const Lesson::Page& page : lesson.pages) {
        std::vector<std::string> texts = page.choices;
        texts.insert(texts.end(), {page.text, page.question});
        for (const std::string& text : texts) {
            markdownToHtml(text, noting);
        }
    }
    std::erase_if(lesson.pictures, [&used](const auto& picture) { return !used.contains(picture.first); });
}

auto placeOfPage(Lesson& lesson, Index page) {
    return lesson.pages.begin() + static_cast<std::ptrdiff_t>(page);
}

} // namespace

void LessonEditor::setFile(const std::filesystem::path& path) {
    file_ = path.empty() ? path : absolute(path);
    stamp_ = stampOf(file_);
}

bool LessonEditor::compose(Lesson::Page& page, Lesson::Pictures& pictures) {
    page.project = engine_.document().project();
    page.project.remembered.clear();
    PageDialog dialog(page, pictures, engine_.method(), dialogs_);
    if (dialog.exec() != QDialog::Accepted) {
        return false;
    }
    page = dialog.page();
    return true;
}

bool LessonEditor::keep(Lesson lesson, Index page, bool askForName) {
    bool renamed = false;
    const auto path = dialogs_.askWhereToSave(file_, stamp_, askForName, [&] {
        renamed = true;
        return dialogs_.askToSave("Save Lesson", toQt(lesson.title), {{"Tessera lesson", ".lesson"}});
    });
    if (!path) {
        return false;
    }
    if (renamed) {
        lesson.title = path->stem().string();
    }
    dropUnusedPictures(lesson);
    try {
        // The sounds of a packed lesson are nowhere else but in the cache, so whatever is made of it is packed too.
        if (!isPackedLesson(file_)) {
            saveLesson(*path, lesson);
        } else if (!workBehindDialog(dialogs_.window(), "Save Lesson",
                                     [&](const Context& context) { packLesson(*path, lesson, context); })) {
            return false;
        }
        setFile(*path);
    } catch (const Error& failure) {
        if (renamed) {
            // The next change must not put this lesson over the one that was open before.
            setFile({});
        }
        messages_.say(toQt(describe(failure)), "Save As…", [this, lesson, page] { keep(lesson, page, true); });
    }
    walk_.replace(std::move(lesson), page);
    return true;
}

void LessonEditor::begin() {
    Lesson lesson{"My lesson", {{}}};
    if (compose(lesson.pages.front(), lesson.pictures)) {
        keep(std::move(lesson), 0, true);
    }
}

void LessonEditor::addPage() {
    Lesson lesson = walk_.lesson();
    const Index place = walk_.stop().page + 1;
    if (compose(*lesson.pages.emplace(placeOfPage(lesson, place)), lesson.pictures)) {
        keep(std::move(lesson), place);
    }
}

void LessonEditor::rewritePage() {
    // Beside a question lies the page before, which is not the state to keep.
    if (walk_.stop().asking && walk_.isOnThePath()) {
        walk_.goTo({walk_.stop().page});
    }
    Lesson lesson = walk_.lesson();
    if (compose(lesson.pages[walk_.stop().page], lesson.pictures)) {
        keep(std::move(lesson), walk_.stop().page);
    }
}

void LessonEditor::removePage() {
    Lesson lesson = walk_.lesson();
    if (lesson.pages.size() > 1 &&
        QMessageBox::question(dialogs_.window(), "Remove Page", "Remove this page from the lesson's file?") ==
            QMessageBox::Yes) {
        lesson.pages.erase(placeOfPage(lesson, walk_.stop().page));
        const Index page = std::min<Index>(walk_.stop().page, lesson.pages.size() - 1);
        if (keep(std::move(lesson), page)) {
            walk_.goToPage(page);
        }
    }
}

void LessonEditor::movePage(Index from, Index to) {
    Lesson lesson = walk_.lesson();
    const Lesson::Page moved = lesson.pages.at(from);
    lesson.pages.erase(placeOfPage(lesson, from));
    lesson.pages.insert(placeOfPage(lesson, to), moved);
    if (keep(std::move(lesson), to) && !walk_.isOnThePath()) {
        walk_.goTo({to});
    }
}

void LessonEditor::chooseNext() {
    // It needs a folder first.
    if (file_.empty()) {
        keep(walk_.lesson(), walk_.stop().page);
    }
    if (file_.empty()) {
        return;
    }
    for (const std::filesystem::path& path : dialogs_.askToOpen("Choose the Next Lesson", lessonFilter)) {
        std::error_code ignored;
        if (suffixOf(path) != ".lesson" || !equivalent(path.parent_path(), file_.parent_path(), ignored)) {
            messages_.say("The next lesson must be a .lesson file in the same folder as this one.");
            return;
        }
        Lesson lesson = walk_.lesson();
        lesson.next = equivalent(path, file_, ignored) ? "" : path.filename().string();
        keep(std::move(lesson), walk_.stop().page);
    }
}

void LessonEditor::pack() {
    const Lesson lesson = walk_.lesson();
    const auto choice =
        dialogs_.askToSave("Pack Lesson", toQt(lesson.title) + " packed", {{"Packed Tessera lesson", ".lesson"}});
    std::vector<std::string> names;
    try {
        if (!choice || !workBehindDialog(dialogs_.window(), "Pack Lesson", [&](const Context& context) {
                names = packLesson(choice->path, lesson, context);
            })) {
            return;
        }
    } catch (const Error& failure) {
        messages_.say(toQt(describe(failure)));
        return;
    }
    if (std::error_code ignored; equivalent(choice->path, file_, ignored)) {
        setFile(file_);
    }
    // Whoever hands the file on should know what of theirs is in it.
    QStringList contents{"the lesson"};
    std::ranges::transform(names, std::back_inserter(contents), toQt);
    messages_.say("“" + toQt(choice->path.filename().string()) + "” holds " +
                  QLocale(QLocale::English, QLocale::UnitedKingdom).createSeparatedList(contents) + ".");
}

} // namespace tessera::ui
