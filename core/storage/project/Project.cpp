#include "core/storage/project/Project.h"

#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/project/OtherFormat.h"
#include "core/storage/project/ProjectJson.h"

namespace tessera {
namespace {

constexpr const char* formatName = "Tessera project";

Json documentOf(const Project& project, const std::filesystem::path& folder) {
    Json document{{"format", formatName}, {"version", newestFormat}};
    document.update(projectObject(project, folder));
    return document;
}

} // namespace

View presented(View view, const ViewState& state) {
    for (const Pointer& pointer : state.pointers) {
        addPointer(view, pointer, state.zoom);
    }
    Presentation presentation = state.presentation;
    if (findPanel(view, state.enlarged) != nullptr) {
        presentation.panels = {state.enlarged};
    }
    return presented(std::move(view), presentation);
}

void adoptNumberedMutes(Project& project, const Run& run) {
    const auto* whole = run.facet<MadeOfParts>();
    const std::vector<Part> parts = whole == nullptr ? std::vector<Part>() : whole->parts();
    for (const Index number : std::exchange(project.numberedMutes, {})) {
        if (number < parts.size()) {
            project.recipe.setMuted(parts[number].id, true);
        }
    }
}

std::string projectToJson(const Project& project, const std::filesystem::path& folder) {
    return printJson(documentOf(project, folder));
}

Project projectFromJson(std::string_view text, const std::filesystem::path& folder, const Catalogue& catalogue) {
    Project project;
    readDocument(text, formatName, newestFormat, [&](const JsonField& document, Index version) {
        project = projectFromObject(document, version, folder, catalogue);
    });
    return project;
}

std::string recipeComment(const Recipe& recipe, const Bookmark& position, const std::filesystem::path& path) {
    // No recipe gives an arranged piece but its grains, and those are too long.
    if (recipe.piece.arranged) {
        return "";
    }
    Recipe bare = recipe;
    bare.piece = {};
    for (auto& [role, inputs] : bare.inputs) {
        std::erase_if(inputs,
                      [](const Input& input) { return input.edits.contains("") && input.edits.at("").excluded; });
    }
    Json document = documentOf({bare, position}, wholePath(path).parent_path());
    document.erase("takes");
    document.erase("view");
    forEachNamedFile(document, [](Json& object) { object.erase("absolute-path"); });
    // libsndfile keeps all metadata in one buffer.
    constexpr Index mostBytes = 30000;
    const std::string text = document.dump(-1, ' ', true, Json::error_handler_t::replace);
    return text.size() <= mostBytes ? text : "";
}

std::filesystem::path soundsFolderOf(const std::filesystem::path& project) {
    return project.parent_path() / (project.stem().string() + " sounds");
}

std::vector<std::string> saveProject(const std::filesystem::path& path, const Project& project) {
    Json document = documentOf(project, wholePath(path).parent_path());
    // Collected sounds travel with the project, to people who should not learn where its maker keeps their files.
    forEachNamedFile(document, [collected = soundsFolderOf(path.filename()).string() + "/"](Json& object) {
        if (pathFromJson(JsonField(object).at("path")).starts_with(collected)) {
            object.erase("absolute-path");
        }
    });
    std::vector<std::string> remarks = keepOtherFormat(path);
    writeAtomically(path, {printJson(document)});
    return remarks;
}

Project openProject(const std::filesystem::path& path, const Catalogue& catalogue) {
    Project project;
    openDocument(path, "project", [&](std::string_view text, const std::filesystem::path& folder) {
        project = projectFromJson(text, folder, catalogue);
    });
    return project;
}

} // namespace tessera
