#include "ui/lessons/LessonEditor.h"

#include "core/base/Error.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/lessons/Markdown.h"
#include "core/storage/lessons/Packing.h"
#include "core/storage/project/Collecting.h"
#include "ui/ProgressDialog.h"
#include "ui/Strings.h"
#include "ui/controls/MessageBar.h"
#include "ui/lessons/PageDialog.h"
#include "ui/lessons/Pictures.h"
#include "ui/work/Engine.h"
#include "ui/work/FileStamp.h"

#include <QMessageBox>

namespace tessera::ui {
namespace {

/// Drops the pictures that no page shows, and the metadata of the others.
void tidyPictures(Lesson& lesson) {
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
    for (auto& [name, bytes] : lesson.pictures) {
        bytes = anonymousPicture(bytes);
    }
}

auto placeOfPage(Lesson& lesson, Index page) {
    return lesson.pages.begin() + static_cast<std::ptrdiff_t>(page);
}

} // namespace

void LessonEditor::setFile(const std::filesystem::path& path) {
    file_ = path.empty() ? path : wholePath(path);
    stamp_ = stampOf(file_);
}

void LessonEditor::start(const std::filesystem::path& path) {
    setFile(path);
    past_.clear();
    future_.clear();
    emit historyChanged();
}

bool LessonEditor::change(Lesson lesson, Index page, const QString& what) {
    Version before{walk_.lesson(), walk_.stop().page, UndoStep::now(what)};
    if (!keep(std::move(lesson), page)) {
        return false;
    }
    past_.push_back(std::move(before));
    future_.clear();
    emit historyChanged();
    return true;
}

void LessonEditor::travel(std::vector<Version>& from, std::vector<Version>& to) {
    if (from.empty()) {
        return;
    }
    Version left{walk_.lesson(), walk_.stop().page, from.back().step};
    if (keep(from.back().lesson, from.back().page)) {
        from.pop_back();
        to.push_back(std::move(left));
        emit historyChanged();
    }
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
    try {
        tidyPictures(lesson);
        // The sounds of a packed lesson are nowhere else but in the cache, so whatever is made of it is packed too.
        std::vector<std::string> remarks;
        if (!isPackedLesson(file_) && std::ranges::none_of(lesson.pages, readsUnpackedFiles, &Lesson::Page::project)) {
            remarks = saveLesson(*path, lesson);
        } else if (!workBehindDialog(dialogs_.window(), "Save Lesson", [&](Context& context) {
                       remarks = packLesson(*path, lesson, engine_.catalogue(), context).remarks;
                   })) {
            return false;
        }
        messages_.sayAll(MessageBar::Topic::Saving, remarks);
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
    if (compose(lesson.pages.front(), lesson.pictures) && keep(std::move(lesson), 0, true)) {
        start(file_);
    }
}

void LessonEditor::addPage() {
    Lesson lesson = walk_.lesson();
    const Index place = walk_.stop().page + 1;
    if (compose(*lesson.pages.emplace(placeOfPage(lesson, place)), lesson.pictures)) {
        change(std::move(lesson), place, "adding the page");
    }
}

void LessonEditor::rewritePage() {
    // Beside a question lies the page before, which is not the state to keep.
    if (walk_.stop().asking && walk_.isOnThePath()) {
        walk_.goTo({walk_.stop().page});
    }
    Lesson lesson = walk_.lesson();
    if (compose(lesson.pages[walk_.stop().page], lesson.pictures)) {
        change(std::move(lesson), walk_.stop().page, "rewriting the page");
    }
}

void LessonEditor::removePage() {
    Lesson lesson = walk_.lesson();
    if (lesson.pages.size() > 1) {
        lesson.pages.erase(placeOfPage(lesson, walk_.stop().page));
        const Index page = std::min<Index>(walk_.stop().page, lesson.pages.size() - 1);
        if (change(std::move(lesson), page, "removing the page")) {
            walk_.goToPage(page);
        }
    }
}

void LessonEditor::movePage(Index from, Index to) {
    Lesson lesson = walk_.lesson();
    const Lesson::Page moved = lesson.pages.at(from);
    lesson.pages.erase(placeOfPage(lesson, from));
    lesson.pages.insert(placeOfPage(lesson, to), moved);
    if (change(std::move(lesson), to, "moving the page") && !walk_.isOnThePath()) {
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
        change(std::move(lesson), walk_.stop().page, "the choice of the next lesson");
    }
}

void LessonEditor::pack() {
    Lesson lesson = walk_.lesson();
    const auto choice =
        dialogs_.askToSave("Pack Lesson", toQt(lesson.title) + " packed", {{"Packed Tessera lesson", ".lesson"}});
    PackingOutcome packed;
    try {
        tidyPictures(lesson);
        if (!choice || !workBehindDialog(dialogs_.window(), "Pack Lesson", [&](Context& context) {
                packed = packLesson(choice->path, lesson, engine_.catalogue(), context);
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
    messages_.sayAll(MessageBar::Topic::Saving, packed.remarks);
    // Whoever hands the file on should know what of theirs is in it.
    QStringList contents{"the lesson"};
    std::ranges::transform(packed.inputs, std::back_inserter(contents), toQt);
    messages_.say("“" + toQt(choice->path.filename().string()) + "” holds " +
                  QLocale(QLocale::English, QLocale::UnitedKingdom).createSeparatedList(contents) + ".");
}

} // namespace tessera::ui
