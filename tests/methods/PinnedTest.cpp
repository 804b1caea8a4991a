#include "core/dsp/Stft.h"
#include "core/storage/project/Project.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

// Projects name the built-in sounds and the presets, so neither may drift. Each is held against a stored summary.
// TESSERA_REWRITE_PINS=1 stores the summaries of the tests that are run.

namespace tessera::test {
namespace {

/// Other vector instructions round differently, which moves a summary by about 2e-5. The rest is room for a rule that
/// then prefers the other of two equal cells.
constexpr double presetTolerance = 1e-3;

/// The level of each octave in each sixteenth of the sound.
std::vector<double> octaveLevels(const Sound& sound) {
    constexpr Index slices = 16;
    constexpr Index octaves = 9;
    Context context;
    const Matrix magnitudes = Stft(1024, 512).magnitudes(columnOf(sound.samples, 0), context);
    std::vector<double> levels(slices * octaves);
    for (Index frame = 0; frame < magnitudes.n_cols; ++frame) {
        for (Index bin = 1; bin < magnitudes.n_rows - 1; ++bin) {
            levels[frame * slices / magnitudes.n_cols * octaves + std::bit_width(bin) - 1] +=
                std::pow(magnitudes(bin, frame), 2);
        }
    }
    std::ranges::transform(levels, levels.begin(), [](double energy) { return std::sqrt(energy); });
    return levels;
}

/// Levels cannot tell a sound from its inverse or from a slightly delayed copy. Single samples can.
std::vector<double> scatteredSamples(const Sound& sound) {
    constexpr Index count = 48;
    std::vector<double> samples;
    for (Index number = 0; number < count; ++number) {
        samples.push_back(sound.samples[(2 * number + 1) * sound.samples.n_elem / (2 * count)]);
    }
    return samples;
}

std::filesystem::path pinFile(const std::string& name) {
    return std::filesystem::path(TESSERA_SOURCE_DIR) / "tests/methods/pins" / (name + ".txt");
}

/// A pin is a line of the rate, the channels and the length, and then a line for each list of numbers.
void expectPinned(const std::string& name, const Sound& sound, const std::vector<std::vector<double>>& summaries,
                  double tolerance) {
    const std::string shape = join(sound.rateHz, " ", sound.channels(), " ", std::to_string(sound.length()));
    if (qEnvironmentVariableIsSet("TESSERA_REWRITE_PINS")) {
        std::string text = shape;
        for (const std::vector<double>& summary : summaries) {
            text += join("\n", summary.size());
            for (const double value : summary) {
                text += " " + formatSignificant(value, 5);
            }
        }
        writeText(pinFile(name), text + "\n");
    }
    std::istringstream stored(contentOf(pinFile(name)));
    std::string storedShape;
    std::getline(stored, storedShape);
    ASSERT_EQ(shape, storedShape) << name;
    for (const std::vector<double>& summary : summaries) {
        Index count = 0;
        stored >> count;
        Vector pinned(count);
        std::ranges::for_each(pinned, [&stored](float& value) { stored >> value; });
        const double drift = relativeError(arma::conv_to<Vector>::from(summary), pinned);

        EXPECT_LT(drift, tolerance) << name;
    }
}

/// Each preset on the inputs of its own example, or else on those of its method's.
std::vector<Recipe> presetsOnBuiltInSounds() {
    std::vector<Recipe> recipes;
    for (const Method& method : catalogue().methods) {
        for (const Preset& preset : method.presets) {
            Recipe& recipe = recipes.emplace_back(method.recipe(preset.key));
            const auto own = std::ranges::find_if(catalogue().examples, [&](const Example& example) {
                return example.recipe.method == method.key && example.recipe.preset == preset.key;
            });
            recipe.inputs =
                (own == catalogue().examples.end() ? catalogue().exampleOf(method.key) : *own).recipe.inputs;
        }
    }
    std::erase_if(recipes,
                  [](const Recipe& recipe) { return !catalogue().method(recipe.method).runs.offers<Audible>(); });
    return recipes;
}

using PinnedPreset = testing::TestWithParam<Recipe>;

} // namespace

TEST(PinnedSounds, AreAsTheyWereReleased) {
    for (const auto& [name, make] : catalogue().builtInSounds) {
        const Sound sound = make();
        // The stored numbers have five digits.
        expectPinned("sound-" + name, sound, {octaveLevels(sound), scatteredSamples(sound)}, 1e-4);
    }
}

TEST_P(PinnedPreset, GivesTheSoundThatItGave) {
    Trial trial(GetParam());
    // All parts of a decomposition are its target again, so the first part alone is pinned too.
    const Sound firstPart = trial.run().as<MadeOfParts>().renderParts(trial.end(), {0});

    expectPinned(GetParam().method + "-" + GetParam().preset, *trial.end().result(),
                 {octaveLevels(*trial.end().result()), octaveLevels(firstPart)}, presetTolerance);
}

TEST(PinnedFormatOne, StudioGivesTheSoundOfItsRelease) {
    const std::string saved = R"({"format": "Tessera project", "version": 1, "recipe": {"method": "mosaic",
        "preset": "studio", "inputs": {"target": [{"built-in": "piano"}], "source": [{"built-in": "bees"}]}}})";
    Trial trial(projectFromJson(saved, "/", catalogue()).recipe);
    const std::vector<double> levels = octaveLevels(*trial.end().result());
    expectPinned("format-1-studio", *trial.end().result(), {levels, levels}, presetTolerance);
}

INSTANTIATE_TEST_SUITE_P(Catalogue, PinnedPreset, testing::ValuesIn(presetsOnBuiltInSounds()), [](const auto& recipe) {
    return QString::fromStdString(recipe.param.method + "_" + recipe.param.preset).replace('-', '_').toStdString();
});

} // namespace tessera::test
