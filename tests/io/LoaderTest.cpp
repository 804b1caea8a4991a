#include "core/storage/files/InputFile.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"
#include "tests/support/Unix.h"

namespace tessera::test {
namespace {

class Loading : public testing::Test {
protected:
    Recipe recipeWith(const std::vector<Input>& sources) {
        Recipe recipe = catalogue().method("mosaic").recipe();
        recipe.inputs = {{"target", {{target}}}, {"source", sources}};
        return recipe;
    }

    Prepared prepare(const Recipe& recipe) { return loader.prepare(loader.load(recipe, context), context); }

    Folder folder;
    std::filesystem::path target = writeWav(folder / "target.wav", noise(0.5));
    Context context;
    Loader loader{catalogue()};
};

} // namespace

TEST_F(Loading, UntidyFolderEqualsItsSoundsOneByOne) {
    const auto first = writeWav(folder / "kit/a/deep.wav", tone(300, 0.3));
    const auto second = writeWav(folder / "kit/b 音.WAV", tone(500, 0.3, 48000));
    writeWav(folder / "kit/.hidden/c.wav", noise(0.1));
    writeText(folder / "kit/._b.wav", "resource fork");
    writeText(folder / "kit/notes.txt", "not a sound");
    // Windows keeps the making of links for administrators.
    if (!platform::isWindows) {
        create_directory_symlink(folder / "kit", folder / "kit/a/up");
        create_symlink(folder / "kit/itself", folder / "kit/itself");
    }

    EXPECT_THAT(prepare(recipeWith({{folder / "kit"}})).warnings,
                testing::ElementsAre(testing::ContainsRegex("Skipped .*notes.txt.*not sound")));
    EXPECT_TRUE(identical(Trial(recipeWith({{folder / "kit"}})).end().result()->samples,
                          Trial(recipeWith({{first}, {second}})).end().result()->samples));
}

TEST_F(Loading, FolderWithoutSoundsIsRefused) {
    writeText(folder / "empty/notes.txt", "not a sound");
    EXPECT_THAT([&] { prepare(recipeWith({{folder / "empty"}})); }, failsWith<FileError>("empty", "no sound files"));
}

TEST_F(Loading, ChangingARuleRepeatsNoDecodingOrAnalysis) {
    Recipe recipe = recipeWith({{writeWav(folder / "source.wav", noise(1, 2))}});
    const Prepared before = prepare(recipe);
    recipe.settings.values["polyphony"] = 3.0;
    const Prepared after = prepare(recipe);
    EXPECT_EQ(before.inputs.at("source").front().sound, after.inputs.at("source").front().sound);
    EXPECT_EQ(factorsOf(Session(before.run, 0).at(0, context)).templates,
              factorsOf(Session(after.run, 0).at(0, context)).templates);
}

TEST_F(Loading, ChangedFileIsReadAgainAndNamed) {
    const Recipe recipe = recipeWith({{writeWav(folder / "source.wav", noise(1, 2))}});
    const Prepared before = prepare(recipe);
    writeWav(folder / "source.wav", noise(1.5, 3));
    const Prepared after = prepare(recipe);
    EXPECT_DOUBLE_EQ(after.inputs.at("source").front().sound->seconds(), 1.5);
    EXPECT_THAT(describeChanges(before.fingerprints, after.fingerprints),
                testing::ElementsAre(testing::HasSubstr("source.wav")));
}

TEST_F(Loading, AnUntickedInputMayBeGoneAndStaysListed) {
    Recipe recipe = recipeWith({{folder / "gone.wav"}, {writeWav(folder / "source.wav", noise(1, 2))}});
    EXPECT_THAT([&] { prepare(recipe); }, failsWith<FileError>("gone.wav"));
    recipe.setEdit({"source", 0}, {.excluded = true});
    const Prepared prepared = prepare(recipe);
    using testing::Field;
    EXPECT_THAT(prepared.decoded.at("source"),
                testing::ElementsAre(Field(&LoadedFile::name, "gone.wav"), Field(&LoadedFile::name, "source.wav")));
    EXPECT_THAT(prepared.inputs.at("source"), testing::ElementsAre(Field(&LoadedFile::name, "source.wav")));
}

TEST_F(Loading, FingerprintIsTheOneThatProjectsHold) {
    EXPECT_EQ(InputFile(writeText(folder / "bytes", "twelve bytes")).fingerprint(context), 385004284583017178ULL);
}

} // namespace tessera::test
