#include "core/platform/Process.h"
#include "core/storage/export/Stems.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/Json.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StagedFiles.h"
#include "core/storage/project/Project.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include <fstream>

// Files that travel between systems, and what Windows does differently with them.
namespace tessera::test {
namespace {

class Travelling : public testing::Test {
protected:
    Travelling() {
        Recipe recipe = catalogue().method("mosaic").recipe();
        recipe.inputs = {{"target", {{song}}}, {"source", {{.builtIn = "bees"}}}};
        saveProject(file, {recipe});
    }

    [[nodiscard]] std::filesystem::path targetWhenStoredAs(const std::string& path, const std::string& absolute) const {
        Json stored = Json::parse(contentOf(file));
        stored["recipe"]["inputs"]["target"][0].update({{"path", path}, {"absolute-path", absolute}});
        return openProject(writeText(file, stored.dump()), catalogue()).recipe.inputs.at("target").front().path;
    }

    Folder folder;
    std::filesystem::path home = canonical(folder.path()) / "Zoë 音楽";
    std::filesystem::path song = writeWav(home / "sounds" / "пісня 🐝.wav", tone(440, 0.1));
    std::filesystem::path file = home / "piece.tessera";
};

} // namespace

TEST_F(Travelling, ProjectsStoreForwardSlashesAndUtf8) {
    const Json stored = Json::parse(contentOf(file)).at("recipe").at("inputs").at("target").at(0);
    EXPECT_EQ(stored.at("path"), "sounds/пісня 🐝.wav");
    EXPECT_THAT(
        stored.at("absolute-path").get<std::string>(),
        testing::AllOf(testing::EndsWith("/Zoë 音楽/sounds/пісня 🐝.wav"), testing::Not(testing::HasSubstr("\\"))));
}

TEST_F(Travelling, AnotherSystemsPathsLeadToTheSoundBesideTheProject) {
    EXPECT_EQ(targetWhenStoredAs("sounds/пісня 🐝.wav", "Q:/Music/sounds/пісня 🐝.wav"), song);
    EXPECT_EQ(targetWhenStoredAs("sounds/пісня 🐝.wav", "/home/nobody/sounds/пісня 🐝.wav"), song);
    EXPECT_EQ(targetWhenStoredAs("sounds\\пісня 🐝.wav", "Q:\\Music\\sounds\\пісня 🐝.wav"), song);
}

TEST_F(Travelling, ASoundOnAnotherDriveIsAskedForByItsName) {
    EXPECT_EQ(targetWhenStoredAs("Q:/Kits/kick.wav", "Q:/Kits/kick.wav").filename(), "kick.wav");
    EXPECT_EQ(targetWhenStoredAs("Q:\\Kits\\kick.wav", "Q:\\Kits\\kick.wav").filename(), "kick.wav");
}

TEST_F(Travelling, StemsHaveNamesThatTheSystemAllows) {
    const auto paths = stemPaths(home, {{R"(what? "a:b" <c|d>*\e)"}, {"kit/con"}});
    // Scripts rely on the names that Linux has always had.
    EXPECT_EQ(paths.at(0).filename(),
              platform::isWindows ? "01-what_ _a_b_ _c_d___e.wav" : R"(01-what? "a:b" <c|d>*\e.wav)");
    EXPECT_EQ(paths.at(1).filename(), "02-kit-con.wav");
    for (const auto& path : paths) {
        writeAtomically(path, {"stem"});
        EXPECT_EQ(contentOf(path), "stem");
    }
}

TEST_F(Travelling, AFileThatTesseraIsReadingCanBeReplaced) {
    const auto path = writeText(folder / "open/take.wav", "old");
    {
        const InputFile first(path);
        writeAtomically(path, {"newer"});
        const InputFile second(path);
        StagedFiles staged;
        staged.write(path, {"newest"});
        staged.commit(Context(1));
        EXPECT_EQ(first.read(0, 10), "old");
        EXPECT_EQ(second.read(0, 10), "newer");
    }
    EXPECT_EQ(contentOf(path), "newest");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "open"), {}), 1);
}

#ifdef _WIN32

TEST_F(Travelling, AFileThatAnotherProgramHoldsIsKeptAndNamed) {
    const auto path = writeText(folder / "open/take.wav", "old");
    // The C library does not share a file for removing, as most programs do not.
    const std::ifstream holder(path);
    EXPECT_THAT([&] { writeAtomically(path, {"new"}); }, failsWith<Error>("take.wav", "another program has it open"));
    EXPECT_EQ(contentOf(path), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "open"), {}), 1);
}

TEST_F(Travelling, NamesThatWindowsForbidsAreRefused) {
    for (const char* name : {"what?.wav", "take:2.wav", "aux.wav"}) {
        EXPECT_THAT([&] { writeAtomically(home / name, {"x"}); }, failsWith<Error>("Windows does not allow")) << name;
    }
    EXPECT_NO_THROW(writeAtomically("NUL", {"x"}));
}

TEST_F(Travelling, ANetworkPathIsRefusedAndNeverStoredAsALocalOne) {
    Recipe recipe = catalogue().method("mosaic").recipe();
    recipe.inputs["target"] = {{R"(\\server\share\song.wav)"}};
    EXPECT_THAT([&] { projectToJson({recipe}, home); }, failsWith<Error>("server", "drive letter"));
    EXPECT_THAT([&] { destinationOf("//server/share/out.wav"); }, failsWith<Error>("server", "drive letter"));
}

#endif

} // namespace tessera::test
