#include "core/io/Project.h"
#include "core/io/InputFile.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

const std::filesystem::path versionOne = TESSERA_SOURCE_DIR "/tests/io/version-1.tessera";

std::string versionOneWith(const std::string& part, const std::string& replacement) {
    std::string text = contentOf(versionOne);
    return text.replace(text.find(part), part.size(), replacement);
}

} // namespace

TEST(ProjectFile, VersionOneOpensWhole) {
    const Project project = openProject(versionOne, catalogue());
    const auto folder = canonical(versionOne.parent_path());
    EXPECT_EQ(project.recipe.inputs.at("target"), std::vector<Input>{{folder / "sounds/song č.wav"}});
    EXPECT_EQ(project.recipe.inputs.at("source"),
              (std::vector<Input>{{.builtIn = "bees"}, {folder.parent_path() / "k\xe9t"}}));
    EXPECT_EQ(project.recipe.settings.number("polyphony"), 4);
    EXPECT_EQ(project.recipe.settings.word("pitch-shift"), "stretch");
    EXPECT_EQ(project.position, (Bookmark{"", 6, "P"}));
    EXPECT_EQ(project.fingerprints.at(folder / "sounds/song č.wav"), "9c1f00aa12345678");
    ASSERT_EQ(project.takes.size(), 1);
    EXPECT_EQ(project.takes.front().name, "Plain <b>");
    EXPECT_EQ(project.takes.front().recipe.settings, catalogue().method("mosaic").recipe("basic").settings);
    const ViewState view{{{{"show-mosaic", "heard"}}},
                         {{"target-time", {2, 5.5}}},
                         false,
                         Interval{3, 4},
                         Pick{"activations", {12, 70}}};
    EXPECT_EQ(project.view, view);
    EXPECT_EQ(projectFromJson(projectToJson(project, folder), folder, catalogue()), project);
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
        {versionOneWith("\"version\": 1", "\"version\": 2"), "newer Tessera"},
        {contentOf(versionOne).substr(0, 300), "damaged (parse error at line"},
        {"[1, 2]", "not a Tessera project"},
        {std::string(100000, '['), "nested too deeply"},
        {versionOneWith("\"polyphony\": 4", "\"polyphony\": 0"), "polyphony"},
        {versionOneWith("\"polyphony\": 4", "\"polyphony\": null"), "damaged"},
        {versionOneWith("\"mosaic\"", "\"other\""), "no method"},
        {versionOneWith("\"row\": 12", "\"row\": -1"), "no whole number"},
        {versionOneWith("[3, 4]", "[4, 4]"), "no length"}};
    for (const auto& [text, cause] : cases) {
        const auto path = writeText(folder / "bad.tessera", text);
        EXPECT_THAT([&] { openProject(path, catalogue()); }, failsWith<FileError>("bad.tessera", cause));
    }
}

} // namespace tessera::test
