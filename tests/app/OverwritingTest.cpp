#include "core/storage/files/StagedFiles.h"
#include "core/storage/project/Project.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Unix.h"

#include <QImage>
#include <QProcess>

#include <csignal>

// Tessera replaces or removes only a file that the user named, or one that it wrote and that nothing depends on.

namespace tessera::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Overwriting : public CommandLine {
protected:
    int decompose(const std::string& parts, Words flags) {
        flags.insert(flags.begin(), {"decompose", "--target", "target.wav", "--components", parts});
        return run(flags);
    }

    int studio(const std::string& source, Words flags) {
        flags.insert(flags.begin(), {"mosaic", "--preset", "studio", "--target", "target.wav", "--source", source});
        return run(flags);
    }
};

} // namespace

TEST_F(Overwriting, StemsTakeThePlaceOfTheEarlierOnes) {
    ASSERT_EQ(decompose("4", {"--stems", "parts", "--matrices", "parts"}), 0) << errors;
    fs::rename("parts/04-part.wav", "parts/keep this.wav");
    ASSERT_EQ(decompose("2", {"--stems", "parts"}), 0) << errors;
    EXPECT_THAT(namesIn("parts"), testing::IsSupersetOf({"01-part.wav", "02-part.wav", "keep this.wav", "H.npy"}));
    EXPECT_FALSE(exists(folder / "parts/03-part.wav"));
}

TEST_F(Overwriting, StemsOfASavedProjectAddUpWhereItsFirstStemsWere) {
    writeWav(folder / "pack/a.wav", tone(4000, 0.5));
    fs::copy("source.wav", "pack/b.wav");
    ASSERT_EQ(studio("pack", {"--pitch-range", "0", "--stems", "stems", "--save", "p.tessera"}), 0) << errors;
    ASSERT_EQ(run({"render", "p.tessera", "--stems", "stems", "-o", "mix.wav"}), 0) << errors;
    // A few roundings to 24 bits.
    EXPECT_LT(relativeError(sumOfFilesIn("stems"), readBack("mix.wav").samples), 1e-5);
}

TEST_F(Overwriting, AFileThatTheUserMadeOrChangedIsNeverReplaced) {
    ASSERT_EQ(decompose("3", {"--stems", "changed", "--matrices", "numbers"}), 0) << errors;
    for (const auto& [flag, file] : {std::pair<std::string, fs::path>("--stems", "changed/01-part.wav"),
                                     {"--stems", "own/02-part.wav"},
                                     {"--matrices", "numbers/H.npy"},
                                     {"--matrices", "own/W0.npy"}}) {
        writeText(folder / file, "mine");
        EXPECT_EQ(decompose("2", {flag, file.parent_path().string()}), 2) << file;
        EXPECT_THAT(errors, HasSubstr(file.filename().string()));
        EXPECT_EQ(contentOf(file), "mine");
    }
}

TEST_F(Overwriting, AnEarlierStemThatIsAnInputStays) {
    ASSERT_EQ(decompose("3", {"--stems", "parts"}), 0) << errors;
    EXPECT_EQ(studio("parts/03-part.wav", {"--stems", "parts"}), 2);
    EXPECT_THAT(errors, HasSubstr("is also an input"));
    EXPECT_EQ(namesIn("parts").size(), 3);
}

TEST_F(Overwriting, AListOfWrittenFilesCannotNameOneElsewhere) {
    ASSERT_EQ(decompose("2", {"--stems", "parts"}), 0) << errors;
    fs::copy("parts/02-part.wav", "outside.wav");
    Json list = Json::parse(contentOf("parts/.written-by-tessera"));
    list["files"].push_back(list["files"][1]);
    list["files"].back()["name"] = "../outside.wav";
    writeText(folder / "parts/.written-by-tessera", list.dump());
    ASSERT_EQ(decompose("1", {"--stems", "parts"}), 0) << errors;
    EXPECT_TRUE(exists(folder / "outside.wav"));
}

TEST_F(Overwriting, TheDemoKeepsAProjectThatWasChanged) {
    writeText(folder / "demo/demo.tessera", "mine");
    ASSERT_EQ(run({"demo", "demo"}), 0) << errors;
    const std::vector<std::string> names = namesIn("demo");
    EXPECT_EQ(contentOf("demo/demo.tessera"), "mine");
    EXPECT_THAT(out, HasSubstr("demo 2.tessera"));
    ASSERT_EQ(run({"demo", "demo"}), 0) << errors;
    EXPECT_EQ(namesIn("demo"), names);
}

TEST_F(Overwriting, AnExportIntoASourceFolderIsNoSource) {
    fs::create_directory("pack");
    fs::copy("source.wav", "pack");
    const Words outputs{"-o", "pack/mix.flac", "--stems", "pack/stems", "--daw", "pack/song.rpp"};
    ASSERT_EQ(studio("pack", outputs), 0) << errors;
    const std::string first = contentOf("pack/mix.flac");
    ASSERT_EQ(studio("pack", outputs), 0) << errors;
    EXPECT_EQ(contentOf("pack/mix.flac"), first);
    EXPECT_THAT(errors, HasSubstr("Left out 4 sounds that Tessera exported"));
    for (const char* chosen : {"pack/stems", "pack/mix.flac"}) {
        EXPECT_EQ(studio(chosen, {"-o", "again.wav"}), 0);
        EXPECT_THAT(errors, IsEmpty());
    }
    EXPECT_EQ(studio("pack", {"-o", "pack/source.wav"}), 2);
}

TEST_F(Overwriting, AFigureNeitherReplacesNorJoinsThePicturesThatAreFactorised) {
    fs::create_directory("faces");
    for (const int grey : {60, 200}) {
        QImage image(4, 4, QImage::Format_Grayscale8);
        image.fill(grey);
        image.save(QString("faces/%1.png").arg(grey));
    }
    for (const char* figure : {"faces/60.png", "faces/new.png"}) {
        EXPECT_EQ(run({"factorise", "--matrix", "faces", "--figure", figure}), 2) << figure;
    }
    EXPECT_THAT(namesIn("faces"), ElementsAre("200.png", "60.png"));
    EXPECT_EQ(run({"factorise", "--matrix", "faces", "-o", "faces/model.csv"}), 0) << errors;
}

TEST_F(Overwriting, SavingOverAnOlderFormatKeepsACopy) {
    Json old = Json::parse(projectToJson({exampleRecipe("toy")}, folder.path()));
    old["version"] = 1;
    writeText(folder / "old.tessera", old.dump());
    ASSERT_EQ(run({"render", "old.tessera", "--save", "old.tessera"}), 0) << errors;
    EXPECT_THAT(errors, HasSubstr("old (format 1).tessera"));
    EXPECT_EQ(contentOf("old (format 1).tessera"), old.dump());
    const std::vector<std::string> names = namesIn(".");
    ASSERT_EQ(run({"render", "old.tessera", "--save", "old.tessera"}), 0) << errors;
    EXPECT_EQ(namesIn("."), names);
}

TEST_F(Overwriting, AnExportClearsAwayOnlyTheOldHiddenFilesOfAKilledOne) {
    for (const char* name : {".tessera-12-34", ".tessera-notes", ".tessera-56-78"}) {
        writeText(folder / "left" / name, "x");
    }
    for (const char* name : {"left/.tessera-12-34", "left/.tessera-notes"}) {
        fs::last_write_time(name, fs::file_time_type::clock::now() - std::chrono::hours(25));
    }
    addFile("left/new", "x");
    EXPECT_THAT(namesIn("left"), ElementsAre(".tessera-56-78", ".tessera-notes", "new"));
}

#ifndef _WIN32
TEST_F(Overwriting, AClosedTerminalLeavesNoFileBehind) {
    writeWav(folder / "long.wav", noise(60));
    QProcess program;
    program.start(TESSERA_PROGRAM, {"decompose", "--target", "long.wav", "--components", "200", "--iterations", "1",
                                    "--stems", "stems"});
    ASSERT_TRUE(QTest::qWaitFor([this] { return exists(folder / "stems"); }, 200'000));
    kill(static_cast<pid_t>(program.processId()), SIGHUP);
    ASSERT_TRUE(program.waitForFinished(60'000));
    EXPECT_EQ(program.exitStatus(), QProcess::NormalExit);
    EXPECT_FALSE(exists(folder / "stems"));
}
#endif

} // namespace tessera::test
