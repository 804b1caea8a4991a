#include "core/storage/lessons/Lesson.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/files/Base64.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/lessons/Markdown.h"
#include "core/storage/lessons/Packing.h"
#include "core/storage/project/OtherFormat.h"
#include "core/storage/project/ProjectJson.h"

namespace tessera {
namespace {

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
    if (version == 1) {
        // Its words were plain text.
        page.text = plainTextToMarkdown(page.text);
        page.question = plainTextToMarkdown(page.question);
        std::ranges::transform(page.choices, page.choices.begin(), plainTextToMarkdown);
    }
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

std::string readPicture(const JsonField& field) {
    const std::optional<std::string> bytes = fromBase64(field.text());
    if (!bytes || mediaTypeOfPicture(*bytes).empty() || bytes->size() > mostPictureBytes) {
        field.refuse(join("a PNG or JPEG file of at most ", formatBytes(mostPictureBytes), " in Base64"));
    }
    return *bytes;
}

std::string readNext(const JsonField& document) {
    std::string name = document.textOf("next");
    const bool hasFolder = name.find_first_of(std::string_view("/\\\0", 3)) != std::string::npos;
    if (!name.empty() && (hasFolder || suffixOf(name) != ".lesson")) {
        document.at("next").refuse("the name of a .lesson file, without a folder");
    }
    return name;
}

} // namespace

std::string mediaTypeOfPicture(std::string_view bytes) {
    if (bytes.starts_with("\x89PNG\r\n\x1a\n")) {
        return "image/png";
    }
    return bytes.starts_with("\xff\xd8\xff") ? "image/jpeg" : "";
}

std::string lessonToJson(const Lesson& lesson, const std::filesystem::path& folder) {
    Json document{
        {"format", lessonFormat}, {"version", newestFormat}, {"title", lesson.title}, {"pages", Json::array()}};
    for (const Lesson::Page& page : lesson.pages) {
        Json object{{"title", page.title},     {"text", page.text},     {"question", page.question},
                    {"choices", page.choices}, {"answer", page.answer}, {"controls", page.controls}};
        object.update(projectObject(page.project, folder));
        document["pages"].push_back(object);
    }
    if (!lesson.next.empty()) {
        document["next"] = lesson.next;
    }
    for (const auto& [name, bytes] : lesson.pictures) {
        document["pictures"][name] = toBase64(bytes);
    }
    return printJson(document);
}

Lesson lessonFromJson(std::string_view text, const std::filesystem::path& folder, const Catalogue& catalogue) {
    Lesson lesson;
    readDocument(text, lessonFormat, newestFormat, [&](const JsonField& document, Index version) {
        lesson.title = document.textOf("title");
        lesson.next = readNext(document);
        for (const auto& [name, picture] : document.membersOf("pictures")) {
            lesson.pictures[name] = readPicture(picture);
        }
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

std::vector<std::string> saveLesson(const std::filesystem::path& path, const Lesson& lesson) {
    std::vector<std::string> remarks = keepOtherFormat(path);
    writeAtomically(path, {lessonToJson(lesson, wholePath(path).parent_path())});
    return remarks;
}

Lesson openLesson(const std::filesystem::path& path, const Catalogue& catalogue, const Context& context) {
    if (isPackedLesson(path)) {
        return unpackLesson(path, catalogue, context);
    }
    Lesson lesson;
    openDocument(path, "lesson", [&](std::string_view text, const std::filesystem::path& folder) {
        lesson = lessonFromJson(text, folder, catalogue);
    });
    return lesson;
}

} // namespace tessera
