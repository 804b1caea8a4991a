#include "core/piece/KeptGrains.h"
#include "core/run/Unplayed.h"
#include "core/storage/files/ZipReader.h"
#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/lessons/Packing.h"
#include "core/storage/project/Collecting.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Photographs.h"
#include "ui/lessons/Pictures.h"

// What is made to be handed on holds no folder, and no sound that the result does not play.

namespace tessera::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;

/// All that must stay at home has "Secret" in its path.
class HandingOn : public CommandLine {
protected:
    HandingOn() {
        writeWav(kit / "low/used.wav", tone(300, 0.8, usualRateHz, 5));
        writeWav(kit / "high.wav", tone(500, 0.8, usualRateHz, 5));
        writeWav(kit / "Secret demos/idea.wav", tone(400, 0.8));
        writeText(kit / "Secret tax return.pdf", "%PDF");
        fs::copy("target.wav", kit.parent_path());
    }

    [[nodiscard]] Project projectWith(const std::string& preset) const {
        Project project{catalogue().method("mosaic").recipe(preset)};
        Recipe& recipe = project.recipe;
        recipe.inputs = {{"target", {{kit.parent_path() / "target.wav"}}}, {"source", {{kit}, {kit / "Secret demos"}}}};
        recipe.settings.values["pitch-range"] = 0.0;
        recipe.setEdit({"source", 0, "Secret demos/"}, {.excluded = true});
        recipe.setEdit({"source", 1}, {.excluded = true});
        project.remembered["vocode"] = catalogue().method("vocode").recipe();
        project.remembered["vocode"].inputs = {{"target", {{kit / "Secret demos/idea.wav"}}}, {"source", {{kit}}}};
        return project;
    }

    /// The names and the contents of all files.
    static std::string everythingIn(const fs::path& outer) {
        std::string all;
        for (const auto& entry : fs::recursive_directory_iterator(outer)) {
            all += entry.path().lexically_relative(outer).string() + (entry.is_regular_file() ? contentOf(entry) : "");
        }
        return all;
    }

    static std::string everythingPackedIn(const fs::path& file) {
        std::string all;
        ZipReader archive(file);
        while (const auto entry = archive.next()) {
            all += entry->name + archive.read();
        }
        return all;
    }

    static SharedSound soundOf(const Project& project) { return Trial(project.recipe).end().result(); }

    const fs::path kit = folder / "Secret film/kit";
    Context context;
};

} // namespace

TEST_F(HandingOn, NoExportNamesAFolderUnlessAsked) {
    saveProject("p.tessera", projectWith("studio"));
    fs::create_directory("stick");
    ASSERT_EQ(run({"render", "p.tessera", "-o", "stick/a.wav", "--grains", "stick/a.csv", "--stems", "stick/stems",
                   "--daw", "stick/song/song.ardour", "--report", "stick/a.json", "--figure", "stick/a.svg"}),
              0)
        << errors;
    EXPECT_THAT(everythingIn("stick"), Not(HasSubstr("Secret")));
    EXPECT_THAT(contentOf("stick/a.csv"), HasSubstr("\"kit/low/used.wav\""));

    ASSERT_EQ(run({"render", "p.tessera", "-o", "a.wav", "--embed-project", "--grains", "a.csv", "--full-paths"}), 0);
    EXPECT_THAT(contentOf("a.wav"), HasSubstr("Secret film/kit"));
    EXPECT_THAT(contentOf("a.wav"), Not(HasSubstr("kit/Secret demos")));
    EXPECT_THAT(contentOf("a.csv"), HasSubstr((canonical(kit) / "low/used.wav").generic_string()));
}

TEST_F(HandingOn, AGrainListTellsSourcesOfOneNameApart) {
    writeWav(folder / "other/high.wav", tone(300, 0.8, usualRateHz, 5));
    ASSERT_EQ(run({"mosaic", "--target", "target.wav", "--source", (kit / "high.wav").string(), "other/high.wav",
                   "--grains", "a.csv"}),
              0);
    EXPECT_THAT(contentOf("a.csv"), testing::AllOf(HasSubstr("source 1/high.wav"), HasSubstr("source 2/high.wav")));
}

TEST_F(HandingOn, ACollectedProjectHasOnlyWhatItPlaysAndSoundsTheSame) {
    for (const std::string preset : {"paper", "studio"}) {
        Project project = projectWith(preset);
        project.recipe.piece.kept = keptGrainsAt(Trial(project.recipe).end(), project.recipe);
        project.takes = {{"Take", project.recipe}};
        const fs::path path = folder / preset / "song.tessera";
        saveProject(path, collectSounds(project, path, catalogue(), context));
        // Saving it again brings no path back.
        saveProject(path, openProject(path, catalogue()));
        EXPECT_THAT(everythingIn(path.parent_path()),
                    testing::AllOf(Not(HasSubstr("Secret")), Not(HasSubstr(folder.path().filename().string()))));
        EXPECT_TRUE(identical(soundOf(openProject(path, catalogue()))->samples, soundOf(project)->samples)) << preset;
    }
}

TEST_F(HandingOn, SoundsThatAreCollectedIntoASourceFolderDoNotBecomeSources) {
    const std::vector<fs::path> before = filesUnder(kit, context);
    collectSounds(projectWith("paper"), kit / "song.tessera", catalogue(), context);
    EXPECT_EQ(filesUnder(kit, context), before);
    EXPECT_THAT(filesUnder(kit / "song sounds", context), testing::Contains(kit / "song sounds/target.wav"));
}

TEST_F(HandingOn, APackedLessonHasOnlyWhatItsPagesRead) {
    const Project project = projectWith("paper");
    Project photograph{catalogue().method("factorise").recipe()};
    photograph.recipe.inputs["matrix"] = {
        {writeText(folder / "photos/one.jpg", photographWithPosition()).parent_path()}};
    writeText(folder / "photos/Secret.pdf", "%PDF");
    packLesson("a.lesson", {"A", {{.project = project}, {.project = photograph}}}, catalogue(), context);
    EXPECT_THAT(everythingPackedIn("a.lesson"), Not(HasSubstr("Secret")));

    const Lesson opened = openLesson("a.lesson", catalogue());
    EXPECT_TRUE(identical(soundOf(opened.pages[0].project)->samples, soundOf(project)->samples));
    EXPECT_TRUE(identical(readImage(InputFile(opened.pages[1].project.recipe.inputs.at("matrix")[0].path / "one.jpg")),
                          readImage(InputFile("photos/one.jpg"))));
}

TEST_F(HandingOn, AProjectFromAPackedLessonGetsCopiesOfItsOwn) {
    packLesson("a.lesson", {"A", {{.project = projectWith("paper")}}}, catalogue(), context);
    saveProject("page.tessera", openLesson("a.lesson", catalogue()).pages[0].project);
    ASSERT_EQ(run({"render", "page.tessera", "--save", "mine.tessera"}), 0) << errors;
    fs::remove_all(unpackedLessonsFolder());
    EXPECT_EQ(run({"render", "mine.tessera", "-o", "a.wav"}), 0) << errors;
}

TEST_F(HandingOn, TheSourceTrackOfAHandoutIsSilentWhereNothingMayPlay) {
    for (const std::string preset : {"paper", "studio"}) {
        Recipe recipe = projectWith(preset).recipe;
        recipe.setEdit({"source", 0, "high.wav"}, {.banned = {{0, 60}}});
        recipe.setEdit({"source", 0, "low/used.wav"}, {.banned = {{0.2, 0.4}}});
        Trial trial(recipe);
        const Sound source = withoutUnplayed(trial.at(0), trial.run().as<Audible>().tracks().at(1), recipe);
        // The second file starts at 0.8 s, or a frame later.
        EXPECT_EQ(rmsOf(source, {0, 0.8}) + rmsOf(source, {1.05, 1.2}), 0) << preset;
        EXPECT_GT(std::min(rmsOf(source, {0.85, 1}), rmsOf(source, {1.3, 1.5})), 0.1) << preset;
    }
}

TEST_F(HandingOn, AHandoutHasAPhotographWithoutItsPosition) {
    const Lesson lesson{
        "A", {{.text = "![a](a.jpg)", .project = {exampleRecipe("toy")}}}, {{"a.jpg", photographWithPosition()}}};
    saveLesson("a.lesson", lesson);
    ASSERT_EQ(run({"handout", "a.lesson", "--steps", "1", "-o", "a.html"}), 0) << errors;
    const auto inBase64 = [](const std::string& bytes) {
        return QByteArray::fromStdString(bytes).toBase64().toStdString();
    };
    EXPECT_THAT(contentOf("a.html"), HasSubstr(inBase64(withoutMetadata(photographWithPosition()))));
    EXPECT_THAT(contentOf("a.html"), Not(HasSubstr(inBase64(photographWithPosition()))));
}

TEST(AnonymousPicture, StaysUprightAndLosesItsWords) {
    constexpr char turnedRight = 6;
    const std::string upright = ui::anonymousPicture(photographWithPosition(turnedRight));
    EXPECT_EQ(ui::decodePicture(upright, {100, 100}).size(), QSize(16, 32));

    QImage image(3, 2, QImage::Format_RGB32);
    image.fill(Qt::red);
    image.setText("Author", "Secret");
    QBuffer png;
    image.save(&png, "PNG");
    const std::string drawing = ui::anonymousPicture(png.data().toStdString());
    EXPECT_EQ(ui::decodePicture(drawing, {100, 100}).pixelColor(2, 1), Qt::red);
    EXPECT_THAT(upright + drawing, Not(HasSubstr("Secret")));
}

} // namespace tessera::test
