#include "tests/support/Clipping.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"
#include "ui/Wording.h"

// What the window says, and whether it can be read.

namespace tessera::test {
namespace {

class Messages : public WindowTest {};

QString reworded(const QString& message, const std::vector<std::filesystem::path>& paths = {}) {
    return ui::inWindowWords(message, catalogue().method("mosaic"), catalogue(), paths);
}

} // namespace

TEST(Wording, FlagsBecomeTheNamesOnShow) {
    EXPECT_EQ(reworded("--hop is over the --window. Use --preset studio, or a smaller --pitch-range."),
              "Hop is over the Window. Use the Studio preset, or a smaller Pitch range.");
    EXPECT_EQ(reworded("Every --source is muted. --target is missing."), "Every source is muted. Target is missing.");
    EXPECT_EQ(reworded("--highest and --unheard-of"), "Highest bin and unheard-of");
}

TEST(Wording, UsersNamesStayAsTheyAre) {
    EXPECT_EQ(reworded(R"(Cannot open "/a --hop/--rate.tessera": --hop cannot be "--x".)"),
              R"(Cannot open "/a --hop/--rate.tessera": Hop cannot be "--x".)");
    EXPECT_EQ(reworded(R"("12" --hop.wav" needs a lower --rate.)", {R"(/kit/12" --hop.wav)"}),
              R"("12" --hop.wav" needs a lower Rate.)");
}

TEST_F(Messages, FailureNamesNoFlagAndGoesWithTheNextEdit) {
    open("toy");
    click("More settings");
    type("Hop", "64");
    EXPECT_THAT(message(), says("Hop of 64 samples is longer than the Window"));
    type("Hop", "1");
    EXPECT_EQ(message(), "");
}

TEST_F(Messages, SkippedFileIsNamedUntilItsFolderIsRemoved) {
    open("demo");
    const auto song = writeWav(folder / "song.wav", tone(300, 1));
    writeWav(folder / "kit/hit.wav", tone(300, 0.5));
    writeText(folder / "kit/a --hop.wav", "<html>");
    drop(*window, {song, folder / "kit"});
    type("Repetition", "7");
    EXPECT_THAT(message(), testing::AllOf(says("Skipped"), says("a --hop.wav")));
    drop(*window, {writeText(folder / "bad.tessera", "{")});
    click("Dismiss");
    EXPECT_THAT(message(), says("Skipped"));
    find("Sources input").findChild<QAction*>("Remove")->trigger();
    settle();
    EXPECT_EQ(message(), "");
}

TEST_F(Messages, FailureToSaveGoesOnceItIsSaved) {
    const auto path = folder / "place/mine.tessera";
    writeText(folder / "place", "a file where the folder should be");
    restart({exampleRecipe("toy")}, path);
    command("Save");
    EXPECT_THAT(message(), says("mine.tessera"));
    remove(folder / "place");
    create_directory(folder / "place");
    command("Save");
    EXPECT_EQ(message(), "");
}

TEST_F(Messages, WrongPreferencesTakeTheirDefaults) {
    for (const char* wrong : {"loud", "", "-5", "nan", "1e99"}) {
        QSettings().setValue("volume", wrong);
        QSettings().setValue("large-type", wrong);
        EXPECT_EQ(ui::Preferences::load().volumePercent, 100) << wrong;
        EXPECT_FALSE(ui::Preferences::load().largeType) << wrong;
    }
    QSettings().setValue("volume", "0");
    EXPECT_EQ(ui::Preferences::load().volumePercent, 0);
}

TEST_F(Messages, NoTextIsClippedOnASmallScreen) {
    const auto sound = writeWav(folder / "song.wav", inTurn({tone(300, 0.4, 44100), noise(0.2, 1, 44100)}));
    for (const bool large : {false, true}) {
        QSettings().setValue("large-type", large);
        open("toy");
        click("More settings");
        for (const Method& method : catalogue().methods) {
            for (const Preset& preset : method.presets) {
                Recipe shown = method.recipe(preset.key);
                shown.settings.values["seed"] = 4294967295.0;
                for (const InputRole& role : method.inputs) {
                    if (role.required) {
                        shown.inputs[role.key] = {role.kind == InputKind::Sound ? Input{sound}
                                                                                : Input::ofTypedTable("1,2\n3,4")};
                    }
                }
                engine().document().reset({shown, startBookmark}, {});
                settle();
                EXPECT_EQ(clippedTextsIn(*window).join(" | "), "") << preset.key << (large ? " in large type" : "");
                EXPECT_EQ(window->width(), 1366) << preset.key;
            }
        }
    }
}

} // namespace tessera::test
