#include "core/storage/project/Project.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/Json.h"
#include "core/storage/lessons/Lesson.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"
#include "tests/support/Unix.h"

namespace tessera::test {
namespace {

const std::filesystem::path versionOne = TESSERA_SOURCE_DIR "/tests/io/version-1.tessera";

std::string versionOneWith(const std::string& part, const std::string& replacement) {
    std::string text = contentOf(versionOne);
    return text.replace(text.find(part), part.size(), replacement);
}

const std::filesystem::path versionTwo = TESSERA_SOURCE_DIR "/tests/io/version-2.tessera";

std::filesystem::path targetIn(const std::filesystem::path& file) {
    return openProject(file, catalogue()).recipe.inputs.at("target").front().path;
}

/// A catalogue whose mosaic had another seed, which depends on the preset, and another polyphony in format 1.
Catalogue withOldSeeds() {
    Catalogue changed = catalogue();
    std::ranges::find(changed.methods, "mosaic", &Method::key)->formatOneSettings = [](const std::string& preset) {
        return Settings{{{"seed", preset == "paper" ? 11.0 : 12.0}, {"polyphony", 2.0}}};
    };
    return changed;
}

/// The pointer to every value in `value`, with the name that a message has for it.
void listPlaces(const Json& value, const Json::json_pointer& pointer, const std::string& name,
                std::map<std::string, Json::json_pointer>& places) {
    if (!value.is_structured()) {
        return;
    }
    for (const auto& member : value.items()) {
        const std::string inner =
            value.is_array() ? join(name, "[", member.key(), "]") : join(name, name.empty() ? "" : ".", member.key());
        places[inner] = pointer / member.key();
        listPlaces(member.value(), pointer / member.key(), inner, places);
    }
}

} // namespace

TEST(ProjectFile, VersionOneOpensWhole) {
    const Project project = openProject(versionOne, catalogue());
    const auto folder = canonical(versionOne.parent_path());
    EXPECT_EQ(project.recipe.inputs.at("target"), std::vector<Input>{{folder / "sounds/song č.wav"}});
    EXPECT_EQ(project.recipe.inputs.at("source"),
              (std::vector<Input>{{.builtIn = "bees"}, {folder.parent_path() / latinName}}));
    EXPECT_EQ(project.recipe.settings.number("polyphony"), 4);
    EXPECT_EQ(project.recipe.settings.word("pitch-shift"), "stretch");
    EXPECT_EQ(project.position, (Bookmark{"", 6, "P"}));
    EXPECT_EQ(project.fingerprints.at(folder / "sounds/song č.wav"), "9c1f00aa12345678");
    ASSERT_EQ(project.takes.size(), 1);
    EXPECT_EQ(project.takes.front().name, "Plain <b>");
    const Method& mosaic = catalogue().method("mosaic");
    const Settings old = mosaic.formatOneSettings ? mosaic.formatOneSettings("basic") : Settings();
    EXPECT_EQ(project.takes.front().recipe.settings, mosaic.recipe("basic").settings.overriddenBy(old));
    const ViewState view{{{{"show-mosaic", "heard"}}},
                         {{"target-time", {2, 5.5}}},
                         false,
                         Interval{3, 4},
                         Pick{"activations", {12, 70}}};
    EXPECT_EQ(project.view, view);
    EXPECT_EQ(projectFromJson(projectToJson(project, folder), folder, catalogue()), project);
}

TEST(ProjectFile, VersionTwoOpensWhole) {
    const Project project = openProject(versionTwo, catalogue());
    const auto folder = canonical(versionTwo.parent_path());
    EXPECT_TRUE(project.recipe.mutes({{"source", 0}}));
    EXPECT_EQ(project.recipe.editOf({"source", 1, "snare.wav"}), (Edit{true, Interval{1, 2}}));
    EXPECT_TRUE(project.takes.at(0).recipe.mutes({{"source", 0}, "tile 2"}));
    EXPECT_EQ(project.remembered.at("vocode").preset, "test2");
    EXPECT_EQ(project.remembered.at("vocode").settings.number("bands"), 2);
    EXPECT_EQ(project.lastSeenAt.at(folder / "song.wav"), std::filesystem::absolute("/absent/song.wav"));
    EXPECT_EQ(Json::parse(projectToJson(project, folder)).at("version"), 2);
    EXPECT_EQ(projectFromJson(projectToJson(project, folder), folder, catalogue()), project);
}

TEST(ProjectFile, FormatOneSettingsLieBetweenThePresetAndTheFileInEveryRecipe) {
    const Catalogue changed = withOldSeeds();
    Json document = Json::parse(contentOf(versionOne));
    document["recipe"]["settings"].erase("seed");
    document["view"]["compared"] = {document["takes"][0], document["takes"][0]};
    const Project project = projectFromJson(document.dump(), "/", changed);
    EXPECT_EQ(project.recipe.settings.number("seed"), 11);
    EXPECT_EQ(project.recipe.settings.number("polyphony"), 4);
    EXPECT_EQ(project.takes.at(0).recipe.settings.number("seed"), 12);
    EXPECT_EQ(project.view.compared.takes.at(1).recipe.settings.number("seed"), 12);
    EXPECT_EQ(projectFromJson(projectToJson(project, "/"), "/", changed), project);
    document["version"] = 2;
    EXPECT_EQ(projectFromJson(document.dump(), "/", changed).recipe.settings.number("seed"), 1);

    const Lesson lesson = openLesson(TESSERA_SOURCE_DIR "/tests/io/version-1.lesson", changed);
    EXPECT_EQ(lesson.pages.at(0).project.recipe.settings.number("polyphony"), 2);
    EXPECT_EQ(lesson.pages.at(1).project.recipe.settings.number("polyphony"), 4);
    EXPECT_EQ(lesson.pages.at(1).project.recipe.settings.number("seed"), 11);
}

TEST(ProjectFile, NumberedMutesAreSavedUntilARunNamesThem) {
    Json document = Json::parse(projectToJson({exampleRecipe("toy")}, "/"));
    document["version"] = 1;
    document["view"]["muted"] = {0};
    const std::string savedEarly = projectToJson(projectFromJson(document.dump(), "/", catalogue()), "/");
    Project project = projectFromJson(savedEarly, "/", catalogue());
    adoptNumberedMutes(project, Trial(project.recipe).run());
    const Project savedLate = projectFromJson(projectToJson(project, "/"), "/", catalogue());
    EXPECT_TRUE(savedLate.recipe.mutes({{"source", 0}}));
    EXPECT_TRUE(savedLate.numberedMutes.empty());
}

TEST(ProjectFile, ProjectMovedAloneFindsItsSoundsAndKeepsBothPathsWhileTheyAreAway) {
    const Folder folder;
    const auto song = canonical(writeWav(folder / "disk/song.wav", noise(0.1)));
    const auto moved = folder / "far/away/work.tessera";
    Project project{exampleRecipe("demo")};
    project.recipe.inputs["target"] = {{song}};
    writeText(moved, projectToJson(project, folder.path()));
    EXPECT_EQ(targetIn(moved), song);

    rename(folder / "disk", folder / "unplugged");
    saveProject(moved, openProject(moved, catalogue()));
    rename(folder / "unplugged", folder / "disk");
    EXPECT_EQ(targetIn(moved), song);
    const auto beside = canonical(writeWav(folder / "far/away/disk/song.wav", noise(0.1)));
    EXPECT_EQ(targetIn(moved), beside);
}

TEST(ProjectFile, RecipeInASoundHasNoAbsolutePath) {
    const std::filesystem::path folder = std::filesystem::absolute("/" + std::string(200, 'x'));
    Recipe recipe = exampleRecipe("demo");
    recipe.inputs["source"].assign(2, {folder / "hit.wav"});
    EXPECT_THAT(recipeComment(recipe, {}, folder / "out.wav"),
                testing::Not(testing::HasSubstr(folder.filename().string())));
    EXPECT_EQ(projectFromJson(recipeComment(recipe, {}, folder / "out.wav"), folder, catalogue()).recipe, recipe);
}

TEST(ProjectFile, ClashingSettingsThatAreNotInUseDoNotLockTheProject) {
    Recipe clashing = exampleRecipe("demo");
    clashing.settings = clashing.settings.overriddenBy({{{"window", 512.0}, {"hop", 1024.0}}});
    const Project project{.recipe = catalogue().exampleOf("vocode").recipe,
                          .takes = {{"Clash", clashing}},
                          .remembered = {{"mosaic", clashing}}};
    EXPECT_EQ(projectFromJson(projectToJson(project, "/"), "/", catalogue()), project);
}

TEST(ProjectFile, EveryValueOfAWrongTypeIsRefusedByItsKey) {
    for (const auto& file : {versionOne, versionTwo}) {
        const Json whole = Json::parse(contentOf(file));
        std::map<std::string, Json::json_pointer> places;
        listPlaces(whole, Json::json_pointer(), "", places);
        places.erase("format");
        ASSERT_GT(places.size(), 50);
        for (const auto& [name, pointer] : places) {
            const Json& right = whole.at(pointer);
            for (const Json& wrong :
                 {Json(nullptr), right.is_string() || name.ends_with("path") ? Json(7) : Json("7")}) {
                Json damaged = whole;
                damaged[pointer] = wrong;
                if (!(wrong.is_null() && name.ends_with("trim"))) {
                    EXPECT_THAT([&] { projectFromJson(damaged.dump(), "/", catalogue()); },
                                failsWith<Error>(inQuotes(name)))
                        << wrong;
                }
            }
        }
    }
}

TEST(ProjectFile, MovedFolderStillOpens) {
    const Folder folder;
    Project project{exampleRecipe("demo")};
    project.recipe.inputs["target"] = {{writeWav(folder / "old/sounds/song.wav", noise(0.1))}};
    saveProject(folder / "old/work.tessera", project);
    rename(folder / "old", folder / "new");
    EXPECT_TRUE(
        equivalent(openProject(folder / "new/work.tessera", catalogue()).recipe.inputs.at("target").front().path,
                   folder / "new/sounds/song.wav"));
}

TEST(ProjectFile, NewerOrDamagedFileIsRefusedByNameAndCause) {
    const Folder folder;
    const std::vector<std::pair<std::string, std::string>> cases{
        {versionOneWith("\"version\": 1", "\"version\": 3"), "newer Tessera"},
        {contentOf(versionOne).substr(0, 300), "damaged (parse error at line"},
        {"[1, 2]", "not a Tessera project"},
        {std::string(100000, '['), "nested too deeply"},
        {versionOneWith("\"polyphony\": 4", "\"polyphony\": 0"), "polyphony"},
        {versionOneWith("\"polyphony\": 4", "\"polyphony\": null"), "damaged"},
        {versionOneWith("\"mosaic\"", "\"other\""), "no method"},
        {versionOneWith("\"row\": 12", "\"row\": -1"), "view.pick.row"},
        {versionOneWith("[3, 4]", "[4, 4]"), "view.loop"}};
    for (const auto& [text, cause] : cases) {
        const auto path = writeText(folder / "bad.tessera", text);
        EXPECT_THAT([&] { openProject(path, catalogue()); }, failsWith<FileError>("bad.tessera", cause));
    }
}

} // namespace tessera::test
