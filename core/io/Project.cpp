#include "core/io/Project.h"

#include "core/base/Text.h"
#include "core/io/InputFile.h"
#include "core/io/OutputFile.h"
#include "core/io/ProjectJson.h"

namespace tessera {
namespace {

constexpr const char* formatName = "Tessera project";
constexpr int formatVersion = 1;
constexpr Index mostProjectBytes = 64'000'000;

} // namespace

std::string projectToJson(const Project& project, const std::filesystem::path& folder) {
    Json document{{"format", formatName}, {"version", formatVersion}};
    document.update(projectObject(project, folder));
    return printJson(document);
}

Project projectFromJson(std::string_view text, const std::filesystem::path& folder, const Catalogue& catalogue) {
    try {
        return projectFromObject(parseDocument(text, formatName, formatVersion), folder, catalogue);
    } catch (const Json::exception& failure) {
        throw Error(join("it is damaged (", describeJsonFailure(failure), ")"));
    }
}

std::string recipeComment(const Recipe& recipe, const Bookmark& position, const std::filesystem::path& path) {
    Json document = Json::parse(projectToJson({recipe, position}, std::filesystem::absolute(path).parent_path()));
    document.erase("takes");
    document.erase("view");
    // libsndfile keeps all metadata in one buffer.
    constexpr Index mostBytes = 30000;
    const std::string text = document.dump(-1, ' ', true);
    return text.size() <= mostBytes ? text : "";
}

void saveProject(const std::filesystem::path& path, const Project& project) {
    writeAtomically(path, {projectToJson(project, std::filesystem::absolute(path).parent_path())});
}

Project openProject(const std::filesystem::path& path, const Catalogue& catalogue) {
    const std::string text = InputFile(path).readAll(mostProjectBytes, "project");
    try {
        return projectFromJson(text, std::filesystem::absolute(path).parent_path(), catalogue);
    } catch (const Error& failure) {
        std::string cause = failure.what();
        cause.erase(cause.find_last_not_of('.') + 1);
        throw FileError(path, cause, "Open another copy of it, or update Tessera.");
    }
}

} // namespace tessera
