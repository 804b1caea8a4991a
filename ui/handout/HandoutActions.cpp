#include "ui/handout/HandoutActions.h"

#include "core/storage/files/OutputFile.h"
#include "ui/ProjectActions.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/export/Exporter.h"
#include "ui/handout/HandoutDialog.h"
#include "ui/lessons/LessonDock.h"
#include "ui/work/Engine.h"

#include <future>

namespace tessera::ui {

HandoutActions::HandoutActions(Engine& engine, const LessonDock& lessonDock, Exporter& exporter, FileDialogs& dialogs,
                               QMenu& menu)
    : QObject(&exporter), engine_(engine), lessonDock_(lessonDock), exporter_(exporter), dialogs_(dialogs),
      calls_(new CallQueue) {
    calls_->setParent(this);
    addCommand(menu, {"Export Handout…"}, [this] { ask(); });
}

void HandoutActions::ask() {
    const Lesson open = lessonDock_.lesson();
    const Lesson run =
        lessonOfOnePage(engine_.document().project(), nameOf(engine_.document(), engine_.catalogue()).toStdString());
    HandoutDialog dialog(open, dialogs_.window());
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }
    const Lesson& lesson = dialog.takesLesson() ? open : run;
    if (const auto file =
            dialogs_.askToSave("Export Handout", toQt(lesson.title).replace('/', ' '), {{"Web page", ".html"}})) {
        write(lesson, dialog.options(), file->path);
    }
}

void HandoutActions::write(const Lesson& lesson, const HandoutOptions& options, const std::filesystem::path& path) {
    exporter_.write(path, [this, lesson, options, path, &catalogue = engine_.catalogue()](Context& context) {
        requireWritableFile(path);
        const MadeHandout made = makeHandout(
            lesson, options, catalogue,
            [&](const Figure& figure, double dpi) { return paintFromWorker(figure, dpi, context); }, context);
        writeAtomically(path, {toHtml(made.handout)});
        exporter_.remark(made.warnings);
    });
}

QImage HandoutActions::paintFromWorker(const Figure& figure, double dpi, const Context& context) {
    const auto task = std::make_shared<std::packaged_task<QImage()>>([figure, dpi] { return figure.image(dpi); });
    std::future<QImage> image = task->get_future();
    calls_->post([task] { (*task)(); });
    // A window that is closing paints no more, and waits for this thread to notice that it has been cancelled.
    while (image.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
        context.throwIfCancelled();
    }
    return image.get();
}

} // namespace tessera::ui
