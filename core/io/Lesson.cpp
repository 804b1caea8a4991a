#include "core/io/Lesson.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/io/OutputFile.h"
#include "core/io/ProjectJson.h"

namespace tessera {
namespace {

constexpr const char* lessonFormat = "Tessera lesson";

Lesson::Page readPage(const JsonField& object, Index version, const std::filesystem::path& folder,
                      const Catalogue& catalogue) {
    const auto answer = object.find("answer");
    Lesson::Page page{object.textOf("title"),
                      object.textOf("text"),
                      object.textOf("question"),
                      object.textsOf("choices"),
                      answer ? answer->count() : 0,
                      object.textsOf("controls"),
                      projectFromObject(object, version, folder, catalogue)};
    if (page.answer > page.choices.size()) {
        throw Error("its answer is not the number of a choice");
    }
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
        {"format", lessonFormat}, {"version", newestFormat}, {"title", lesson.title}, {"pages", Json::array()}};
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
    readDocument(text, lessonFormat, newestFormat, [&](const JsonField& document, Index version) {
        lesson.title = document.textOf("title");
        Json recipe;
        for (const JsonField& stored : document.at("pages").items()) {
            // A recipe without a method only says what differs from the page before.
            const auto own = stored.find("recipe");
            if (own && own->find("method")) {
                recipe = Json();
            }
            recipe.merge_patch(own ? own->json() : Json::object());
            Json page = stored.json();
            page["recipe"] = recipe;
            try {
                lesson.pages.push_back(readPage(JsonField(page), version, folder, catalogue));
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
