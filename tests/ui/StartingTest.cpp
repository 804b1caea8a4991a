#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"

#include <numbers>

namespace tessera::test {
namespace {

/// Syllables of a buzz that swells, fades and glides up or down, with gaps between them.
Sound babble() {
    std::vector<Sound> pieces;
    for (int syllable = 0; syllable < 12; ++syllable) {
        Sound voice = silence(0.18 + 0.03 * (syllable % 3));
        double phase = 0;
        for (Index sample = 0; sample < voice.length(); ++sample) {
            const double along = static_cast<double>(sample) / static_cast<double>(voice.length());
            phase += 2 * std::numbers::pi * 140 * semitonesToRatio((syllable % 2 == 0 ? 4 : -4) * along) / usualRateHz;
            for (int harmonic = 1; harmonic <= 25; ++harmonic) {
                voice.samples[sample] += static_cast<float>(0.2 * std::sin(std::numbers::pi * along) *
                                                            std::sin(harmonic * phase) / harmonic);
            }
        }
        pieces.insert(pieces.end(), {voice, silence(0.08)});
    }
    return inTurn(pieces);
}

Sound builtInSound(const std::string& name) {
    return catalogue().builtInSounds.at(name)();
}

std::string presetAdvisedFor(Sound sound) {
    return catalogue().method("mosaic").advisePreset(*recordingOf(share(std::move(sound)), 0), Context(1)).preset;
}

class Starting : public WindowTest {
protected:
    Starting() { open("demo"); }

    std::filesystem::path drums() { return writeWav(folder / "drums.wav", builtInSound("drums")); }
    std::filesystem::path tune() { return writeWav(folder / "tune.wav", tone(300, 1.5, 44100, 3)); }
};

} // namespace

TEST(PresetAdvice, IsStudioUnlessTheTargetPlainlyIsSpeechOrDrums) {
    EXPECT_EQ(presetAdvisedFor(babble()), "speech");
    EXPECT_EQ(presetAdvisedFor({usualRateHz, 1e-3F * babble().samples}), "speech");
    EXPECT_EQ(presetAdvisedFor(builtInSound("drums")), "hits");
    for (const Sound& other : {builtInSound("piano"), builtInSound("tune"), builtInSound("reeds-and-bells"), noise(3),
                               silence(3), tone(300, 0.01), tone(20, 2, 100)}) {
        EXPECT_EQ(presetAdvisedFor(other), "studio");
    }
}

TEST_F(Starting, OwnSoundsOnTheDemoGetStudioAndOneClickBringsPaperBack) {
    drop(*window, {tune()});
    EXPECT_EQ(recipe().preset, "studio");
    EXPECT_EQ(engine().playback().chosen()->sound->rateHz, 44100);
    EXPECT_THAT(message(), says("The preset is now Studio"));
    EXPECT_EQ(find<QPushButton>("Offer").text(), "Back to Paper");
    click("Offer");
    EXPECT_EQ(recipe().settings, exampleRecipe("demo").settings);
    EXPECT_EQ(recipe().inputsOf("target").at(0).path, tune());
    EXPECT_EQ(message(), "");
    drop(*window, {drums()});
    EXPECT_EQ(recipe().preset, "paper") << "the user has chosen";
}

TEST_F(Starting, DrumsGetHitsInOneStepOfUndo) {
    drop(*window, {drums()});
    EXPECT_EQ(recipe().preset, "hits");
    EXPECT_THAT(message(), says("seems to be drums"));
    command("Undo");
    EXPECT_EQ(recipe(), exampleRecipe("demo"));
    EXPECT_EQ(message(), "");
}

TEST_F(Starting, TargetThatFollowsItsSourcesIsStillListenedTo) {
    writeWav(folder / "pack/tone.wav", tone(200, 1, usualRateHz, 20));
    drop(*window, {folder / "pack"});
    EXPECT_EQ(recipe().preset, "studio");
    drop(*window, {writeWav(folder / "talk.wav", babble())});
    EXPECT_EQ(recipe().preset, "speech");
}

TEST_F(Starting, ChoiceOfTheUserStands) {
    drop(*window, {drums()}, {}, false);
    Recipe changed = recipe();
    changed.settings.values["seed"] = 7.0;
    engine().document().edit(changed, "the seed");
    settle();
    EXPECT_EQ(recipe(), changed) << "made while the target was being listened to";

    open("demo");
    type("Iterations", "4");
    drop(*window, {tune()});
    EXPECT_EQ(recipe().preset, "paper");
}

TEST_F(Starting, FileThatIsNoSoundLeavesTheDemoAsItWas) {
    drop(*window, {writeText(folder / "page.wav", "<html>")});
    EXPECT_EQ(recipe(), exampleRecipe("demo"));
    EXPECT_THAT(message(), says("page.wav"));
    click("Dismiss");
    EXPECT_EQ(message(), "");
}

} // namespace tessera::test
