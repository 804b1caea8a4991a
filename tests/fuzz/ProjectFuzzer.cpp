#include "core/base/Error.h"
#include "core/storage/lessons/Lesson.h"
#include "tests/fuzz/Tables.h"

/// Any text is refused with an Error, or is a project or a lesson that can be saved and opened again.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    using namespace tessera;
    const Catalogue& catalogue = test::tablesOnly();
    const std::string_view text(bytes, size);
    Lesson lesson;
    try {
        lesson = text.find("lesson") < 40 ? lessonFromJson(text, "/absent", catalogue)
                                          : Lesson{"", {{.project = projectFromJson(text, "/absent", catalogue)}}};
    } catch (const Error&) {
        return 0;
    }
    if (lessonFromJson(lessonToJson(lesson, "/absent"), "/absent", catalogue).pages.back().project.view.zoom !=
        lesson.pages.back().project.view.zoom) {
        std::abort();
    }
    return 0;
}
