#include "app/cli/HandoutCommand.h"

#include "app/cli/Window.h"
#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/export/InputsInUse.h"
#include "core/storage/files/OutputFile.h"
#include "ui/handout/Making.h"
#include "ui/lessons/LessonActions.h"

namespace tessera::cli {
namespace {

std::filesystem::path handoutPathOf(const Call& call) {
    std::filesystem::path path = call.text("output");
    if (suffixOf(path) != ".html") {
        throw UsageError(join("--output cannot be ", inQuotes(path.string()), ". Give a name that ends in .html."));
    }
    requireWritableFile(path);
    return path;
}

Lesson builtInLessonOf(const Call& call, const Catalogue& catalogue) {
    const std::vector<Lesson> lessons = ui::builtInLessons(catalogue);
    const Parameter flag{.key = "lesson", .range = {1, static_cast<double>(lessons.size())}};
    return lessons.at(static_cast<Index>(std::get<double>(call.value(flag))) - 1);
}

} // namespace

Parameter handoutStepsFlag() {
    return {.key = "steps",
            .help = "How many steps each slider stops at.",
            .defaultValue = automaticValue,
            .range = {1, ui::HandoutOptions::mostSteps},
            .automatic = join(ui::HandoutOptions::usualStepsOfALesson, " for a lesson and ",
                              ui::HandoutOptions::usualStepsOfARun, " for a project")};
}

void writeHandout(const Call& call, const Catalogue& catalogue, Terminal& terminal) {
    if (call.has("lesson") != call.operand.empty()) {
        throw UsageError(
            "Give either a lesson's or a project's file, or the number of a built-in lesson with --lesson.");
    }
    const std::filesystem::path path = handoutPathOf(call);
    const std::filesystem::path input = call.operand;
    const bool isRun = !input.empty() && suffixOf(input) != ".lesson";
    Settings flags{{{"steps", call.value(handoutStepsFlag())}}};
    flags.resolve("steps", isRun ? ui::HandoutOptions::usualStepsOfARun : ui::HandoutOptions::usualStepsOfALesson);
    const ui::HandoutOptions options{flags.count("steps"), ui::parseHeardIterations(call.text("hear"), "--hear")};

    Lesson lesson;
    if (isRun) {
        lesson = ui::lessonOfOnePage(openProject(input, catalogue), input.stem().string());
    } else {
        lesson = input.empty() ? builtInLessonOf(call, catalogue) : openLesson(input, catalogue);
    }
    FilesInUse inUse;
    inUse.addFile(input);
    for (const Lesson::Page& page : lesson.pages) {
        addInputsOf(page.project, inUse);
    }
    inUse.requireApart({path}, "output");

    const OffscreenApplication application;
    const ui::MadeHandout made = ui::makeHandout(lesson, options, catalogue, &ui::Figure::image, terminal.context());
    terminal.warnAll(made.warnings);
    const std::string html = ui::toHtml(made.handout);
    terminal.advise(
        join("Writing ", onOneLine(inQuotes(path.string())), ": ", formatBytes(static_cast<double>(html.size())), "."));
    writeAtomically(path, {html});
}

} // namespace tessera::cli
