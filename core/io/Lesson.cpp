#include "core/io/Lesson.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/io/OutputFile.h"
#include "core/io/ProjectJson.h"

namespace tessera {
namespace {

constexpr const char* lessonFormat = "Tessera lesson";
constexpr int lessonVersion = 1;

Lesson::Page readPage(const Json& object, const std::filesystem::path& folder, const Catalogue& catalogue) {
    using Words = std::vector<std::string>;
    Lesson::Page page{object.value("title", ""),
                      object.value("text", ""),
                      object.value("question", ""),
                      object.value("choices", Words()),
                      0,
                      object.value("controls", Words()),
                      projectFromObject(object, folder, catalogue)};
    const Json answer = object.value("answer", Json(0U));
    if (!answer.is_number_unsigned() || answer > page.choices.size()) {
        throw Error("its answer is not the number of a choice");
    }
    page.answer = answer;
    for (const std::string& control : page.controls) {
        if (!page.project.recipe.settings.values.contains(control)) {
            throw Error(join("its control ", inQuotes(control), " is no setting of ", page.project.recipe.method));
        }
    }
    return page;
}

} // namespace

std::string lessonToJson(const Lesson& lesson, const std::filesystem::path& folder) {
    Json document{
        {"format", lessonFormat}, {"version", lessonVersion}, {"title", lesson.title}, {"pages", Json::array()}};
    for (const Lesson::Page& page : lesson.pages) {
        Json object{{"title", page.title},     {"text", page.text},     {"question", page.question},
                    {"choices", page.choices}, {"answer", page.answer}, {"controls", page.controls}};
        object.update(projectObject(page.project, folder));
        document["pages"].push_back(object);
    }
    return printJson(document);
}

Lesson lessonFromJson(std::string_view text, const std::filesystem::path& folder, const Catalogue& catalogue) {
    Lesson lesson;
    readDocument(text, lessonFormat, lessonVersion, [&](const Json& document) {
        lesson.title = document.value("title", "");
        Json recipe;
        for (Json page : document.at("pages").get<std::vector<Json>>()) {
            // A recipe without a method only says what differs from the page before.
            const Json own = page.value("recipe", Json::object());
            recipe = own.contains("method") ? Json() : recipe;
            recipe.merge_patch(own);
            page["recipe"] = recipe;
            try {
                lesson.pages.push_back(readPage(page, folder, catalogue));
            } catch (const Error& failure) {
                throw Error(join("on page ", lesson.pages.size() + 1, ", ", failure.what()));
            }
        }
    });
    if (lesson.pages.empty()) {
        throw Error("it has no pages");
    }
    return lesson;
}

void saveLesson(const std::filesystem::path& path, const Lesson& lesson) {
    writeAtomically(path, {lessonToJson(lesson, std::filesystem::absolute(path).parent_path())});
}

Lesson openLesson(const std::filesystem::path& path, const Catalogue& catalogue) {
    Lesson lesson;
    openDocument(path, "lesson", [&](std::string_view text, const std::filesystem::path& folder) {
        lesson = lessonFromJson(text, folder, catalogue);
    });
    return lesson;
}

} // namespace tessera
